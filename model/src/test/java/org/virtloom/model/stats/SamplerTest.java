package org.virtloom.model.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

@Tag("statistics")
class SamplerTest {
    private static final long SECOND = 1_000_000_000L;
    private static final Series VDA = new Series(Metric.DISK_READ_BYTES, "vda");
    private static final Series VDB = new Series(Metric.DISK_READ_BYTES, "vdb");

    private final Sampler sampler = new Sampler();

    @Test
    void cpuIsAShareOfAllVcpus() {
        assertThat(next(0, 1, Map.of("cpu.time", 0L)).total(Metric.CPU)).isNaN();
        assertThat(next(2, 1, Map.of("cpu.time", 2 * SECOND)).total(Metric.CPU)).isEqualTo(25);
        assertThat(next(3, 1, Map.of("cpu.time", 9 * SECOND)).total(Metric.CPU)).isEqualTo(100);
    }

    @Test
    void devicesAreFollowedByNameWhenTheirPositionsShift() {
        next(
                0,
                1,
                Map.of(
                        "block.count",
                        2L,
                        "block.0.name",
                        "vda",
                        "block.0.rd.bytes",
                        5L,
                        "block.1.name",
                        "vdb",
                        "block.1.rd.bytes",
                        1000L));
        assertThat(next(2, 1, Map.of("block.count", 1L, "block.0.name", "vdb", "block.0.rd.bytes", 1200L))
                        .values())
                .isEqualTo(Map.of(VDB, 100.0));
    }

    @Test
    void aRestartOrResetGivesAGap() {
        next(0, 1, disk(1000));
        assertThat(next(1, 2, disk(5000)).values()).isEmpty();
        assertThat(next(2, 2, disk(10)).values()).isEmpty();
        assertThat(next(3, 2, disk(30)).values()).isEqualTo(Map.of(VDA, 20.0));
    }

    @Test
    void countersAreUnsigned() {
        next(0, 1, disk(Long.MAX_VALUE - 4));
        assertThat(next(1, 1, disk(Long.MIN_VALUE + 5)).values()).isEqualTo(Map.of(VDA, 10.0));
    }

    @Test
    void aDeviceWithoutCountersHasNoDataRatherThanZero() {
        Map<String, Object> userNetwork = Map.of("net.count", 1L, "net.0.name", "slirp");
        next(0, 1, userNetwork);
        assertThat(next(1, 1, userNetwork).total(Metric.NETWORK_RECEIVED_BYTES, Metric.NETWORK_SENT_BYTES))
                .isNaN();
    }

    @Test
    void guestMemoryCountsOnlyWhileTheGuestKeepsReporting() {
        assertThat(next(0, 1, memory(100)).total(Metric.MEMORY_USED)).isNaN();
        assertThat(next(2, 1, memory(100)).total(Metric.MEMORY_USED)).isNaN();
        assertThat(next(4, 1, memory(104)).total(Metric.MEMORY_USED)).isEqualTo(400 * 1024);
        assertThat(next(6, 1, memory(104)).total(Metric.MEMORY_USED)).isEqualTo(400 * 1024);
        assertThat(next(600, 1, memory(104)).total(Metric.MEMORY_USED)).isNaN();
    }

    private static Map<String, Object> memory(long reportedAt) {
        return Map.of(
                "balloon.available",
                1000L,
                "balloon.usable",
                600L,
                "balloon.unused",
                1L,
                "balloon.last-update",
                reportedAt);
    }

    @Test
    void theOneReportAtBootIsNotTakenForRegularOnes() {
        long second = 0;
        for (long reportedAt : new long[] {0, 7, 7, 0, 7}) {
            assertThat(next(second++, 1, memory(reportedAt)).total(Metric.MEMORY_USED))
                    .isNaN();
        }
        assertThat(next(second, 1, memory(9)).total(Metric.MEMORY_USED)).isNotNaN();
    }

    private static Map<String, Object> disk(long readBytes) {
        return Map.of("block.count", 1L, "block.0.name", "vda", "block.0.rd.bytes", readBytes);
    }

    private Sample next(long second, int domainId, Map<String, Object> stats) {
        Map<String, TypedValue> values = new HashMap<>();
        stats.forEach((name, value) -> values.put(
                name,
                value instanceof Long number ? new TypedValue.Uint64(number) : new TypedValue.Text((String) value)));
        return sampler.next(Reading.of(second * SECOND, domainId, new TypedParams(values)), second * 1000, 4);
    }
}
