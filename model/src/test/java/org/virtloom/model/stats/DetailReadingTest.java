package org.virtloom.model.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

@Tag("performance")
class DetailReadingTest {
    private static final long SECOND = 1_000_000_000;

    private final Sampler sampler = new Sampler();

    @Test
    void vcpusKeepTheirNumbersAcrossHolesAndBecomeSharesOfOneCpu() {
        sample(0, "vcpu.current=2 vcpu.0.time=0 vcpu.0.delay=0 vcpu.5.time=0", Map.of(299, 0L));
        Sample sample = sample(
                2,
                "vcpu.current=3 vcpu.0.time=1000000000 vcpu.0.delay=100000000 vcpu.5.time=2010000000 vcpu.6.time=7",
                Map.of(299, SECOND / 2));
        assertThat(sample.values())
                .containsOnly(
                        Map.entry(new Series(Metric.VCPU_TIME, "0"), 50.0),
                        Map.entry(new Series(Metric.VCPU_DELAY, "0"), 5.0),
                        Map.entry(new Series(Metric.VCPU_TIME, "5"), 100.0),
                        Map.entry(new Series(Metric.HOST_CPU_TIME, "299"), 25.0));
    }

    @Test
    void aMonitorAddsUpItsBanksAndNodes() {
        String stats = """
                cpu.haltpoll.success.time=%1$d cpu.haltpoll.fail.time=0
                cpu.cache.monitor.count=2
                cpu.cache.monitor.0.name=vcpus_0-3 cpu.cache.monitor.0.vcpus=0-3 cpu.cache.monitor.0.bank.count=2
                cpu.cache.monitor.0.bank.0.bytes=100 cpu.cache.monitor.0.bank.1.bytes=20
                cpu.cache.monitor.1.vcpus=1,3 cpu.cache.monitor.1.bank.count=4000000000
                cpu.cache.monitor.1.bank.0.bytes=7
                memory.bandwidth.monitor.count=1 memory.bandwidth.monitor.0.vcpus=0-3
                memory.bandwidth.monitor.0.node.count=2
                memory.bandwidth.monitor.0.node.0.bytes.total=%1$d memory.bandwidth.monitor.0.node.1.bytes.total=%1$d
                """;
        sample(0, stats.formatted(1000), Map.of());
        assertThat(sample(2, stats.formatted(1600), Map.of()).values())
                .containsOnly(
                        Map.entry(Series.total(Metric.HALT_POLL_SUCCESS_NANOS), 300.0),
                        Map.entry(Series.total(Metric.HALT_POLL_FAILURE_NANOS), 0.0),
                        Map.entry(new Series(Metric.CACHE_OCCUPANCY, "0-3"), 120.0),
                        Map.entry(new Series(Metric.CACHE_OCCUPANCY, "1,3"), 7.0),
                        Map.entry(new Series(Metric.MEMORY_BANDWIDTH_TOTAL, "0-3"), 600.0));
    }

    @Test
    void onlyAFinishedMeasurementIsADirtyRate() {
        assertThat(DirtyRate.of(params("cpu.time=1"))).isEqualTo(DirtyRate.Missing.NOT_REPORTED);
        assertThat(DirtyRate.of(params("dirtyrate.calc_status=0"))).isEqualTo(DirtyRate.Missing.NOT_MEASURED);
        assertThat(DirtyRate.of(params("dirtyrate.calc_status=1 dirtyrate.megabytes_per_second=3")))
                .isEqualTo(DirtyRate.Missing.MEASURING);
        assertThat(DirtyRate.of(params("dirtyrate.calc_status=2"))).isEqualTo(DirtyRate.Missing.NOT_REPORTED);
        assertThat(DirtyRate.of(
                        params("dirtyrate.calc_status=2 dirtyrate.calc_period=4 dirtyrate.megabytes_per_second=3")))
                .isEqualTo(new DirtyRate.Measured(3 << 20, 4));
    }

    @Test
    void theReadingOfEveryMachineHasNoDetails() {
        assertThat(Reading.of(0, 1, params("vcpu.0.time=1 cpu.haltpoll.fail.time=1"))
                        .values())
                .isEmpty();
    }

    private Sample sample(int seconds, String stats, Map<Integer, Long> hostCpus) {
        return sampler.next(DetailReading.of(seconds * SECOND, 1, params(stats), hostCpus), seconds * 1000L, 0);
    }

    private static TypedParams params(String pairs) {
        return new TypedParams(Stream.of(pairs.strip().split("\\s+"))
                .map(pair -> pair.split("="))
                .collect(Collectors.toMap(
                        pair -> pair[0],
                        pair -> pair[1].matches("\\d+")
                                ? new TypedValue.Uint64(Long.parseLong(pair[1]))
                                : new TypedValue.Text(pair[1]))));
    }
}
