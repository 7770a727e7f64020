package org.virtloom.tests.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What this process holds, after a collection. */
record Footprint(int threads, long descriptors, double heapMegabytes) {
    static Footprint now() throws IOException {
        System.gc();
        System.gc();
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            return new Footprint(
                    Thread.getAllStackTraces().size(),
                    open.count(),
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0);
        }
    }

    @Override
    public String toString() {
        return "%d threads, %d descriptors, %.1f MB of heap".formatted(threads, descriptors, heapMegabytes);
    }
}
