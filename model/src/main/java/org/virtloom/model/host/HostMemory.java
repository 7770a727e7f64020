package org.virtloom.model.host;

/** A host's memory, in bytes. What the kernel only uses as a cache counts as available. */
public record HostMemory(long total, long available) {}
