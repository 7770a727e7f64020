package org.virtloom.model.console;

/** A USB device of this computer. {@code id} is its vendor and product, such as {@code 046d:c077}. */
public record UsbDevice(int bus, int number, String id, String name) {}
