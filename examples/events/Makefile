# `make run [BOARD=microbit]` boots it in QEMU. In a copy, point THIMBLE at the project.
THIMBLE ?= ../..
NAME := events
SCRIPT_FILE := relay.prog
DEFINES := -DTH_REALS=0
include $(THIMBLE)/startup/application.mk
