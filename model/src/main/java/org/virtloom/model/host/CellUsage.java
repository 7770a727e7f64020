package org.virtloom.model.host;

import java.util.Map;

/** What a NUMA cell has left. {@code freePages} is by their size in KiB. NaN is no data. */
public record CellUsage(HostHardware.Cell cell, double freeBytes, Map<Integer, Long> freePages) {}
