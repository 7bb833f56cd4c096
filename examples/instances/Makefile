# `make run [BOARD=microbit]` boots it in QEMU. In a copy, point THIMBLE at the project.
THIMBLE ?= ../..
NAME := instances
SCRIPT_FILE := filter.prog
include $(THIMBLE)/startup/application.mk
