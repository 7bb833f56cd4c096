# `make run [BOARD=microbit]` boots it in QEMU. In a copy, point THIMBLE at the project.
THIMBLE ?= ../..
NAME := gps
GRAMMAR := $(THIMBLE)/examples/protocols/nmea.grammar
GEN_FLAGS := --optimize code
include $(THIMBLE)/startup/application.mk
