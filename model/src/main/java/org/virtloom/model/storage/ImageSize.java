package org.virtloom.model.storage;

/** An image's size for the guest, and how much room it takes on the host. */
public record ImageSize(long capacity, long allocation) {}
