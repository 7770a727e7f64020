package org.virtloom.model.host;

import java.util.Map;

/** The free memory of a NUMA cell. {@code freePages} is by page size in KiB. NaN means no data. */
public record CellUsage(HostHardware.Cell cell, double freeBytes, Map<Integer, Long> freePages) {}
