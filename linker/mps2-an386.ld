INCLUDE mps2-an385.ld
