# `make run [BOARD=microbit]` boots it in QEMU. In a copy, point THIMBLE at the project.
THIMBLE ?= ../..
NAME := player
SCRIPT_FILE := handlers.prog
IMPORTS_FILE := firmware.imports

# This script has no reals, so their code can stay out of the image.
DEFINES := -DTH_REALS=0
include $(THIMBLE)/startup/application.mk
