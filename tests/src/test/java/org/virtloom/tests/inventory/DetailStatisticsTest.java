package org.virtloom.tests.inventory;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.DetailStatistics;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.api.host.HostCpuTimes;
import org.virtloom.connection.calls.DetailGroups;
import org.virtloom.connection.calls.DomainGetCpuStats;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.NodeGetCpuMap;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.stats.Details;
import org.virtloom.model.stats.DirtyRate;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Reading;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

@Tag("performance")
class DetailStatisticsTest {
    private static final Path HOST_FILE = Lab.PROJECT.resolve("tests/src/test/resources/many-cpus.xml");
    private static final String HOST = "test://" + HOST_FILE;
    private static final UUID WIDE = UUID.fromString("00000000-0000-4000-8000-000000000001");
    private static final Set<Integer> OFFLINE = Set.of(1, 127, 128, 200, 201, 299);

    /** How a host shows that a CPU is offline. */
    enum Offline {
        IN_THE_MAP,
        AS_AN_EMPTY_SLOT,
        BOTH
    }

    @Test
    void threeHundredCpusAreRead128AtATime() {
        try (RecordingDriver driver = new RecordingDriver(Drivers.open(HOST), call -> false)) {
            assertThat(hostCpus(driver, WIDE).keySet())
                    .containsExactlyElementsOf(IntStream.range(0, 300).boxed().toList());
            assertThat(driver.calls.stream()
                            .filter(DomainGetCpuStats.class::isInstance)
                            .map(DomainGetCpuStats.class::cast))
                    .extracting(DomainGetCpuStats::firstCpu, DomainGetCpuStats::cpus)
                    .containsExactly(tuple(0, 0), tuple(0, 128), tuple(128, 128), tuple(256, 44));
        }
    }

    @ParameterizedTest
    @EnumSource(Offline.class)
    void offlineCpusAreSkippedAndTheOthersKeepTheirOwnTimes(Offline shown) {
        try (Driver driver = Drivers.open(HOST)) {
            new Lifecycle(driver)
                    .perform(LifecycleAction.PAUSE, domain(driver, WIDE))
                    .join();
            Map<Integer, Long> expected = new HashMap<>(hostCpus(driver, WIDE));
            expected.keySet().removeAll(OFFLINE);
            assertThat(Set.copyOf(expected.values())).hasSizeGreaterThan(100);
            assertThat(hostCpus(new PartlyOffline(driver, shown), WIDE)).isEqualTo(expected);
        }
    }

    @Test
    void aHostWithoutTheseCallsGivesNoFiguresRatherThanZeros() {
        try (Driver driver = new RecordingDriver(
                Drivers.open(HOST),
                call -> call instanceof DomainGetCpuStats
                        || (call instanceof GetAllDomainStats bulk
                                && !bulk.domains().isEmpty()))) {
            Details details = new DetailStatistics(driver)
                    .read(domain(driver, WIDE), true, Scheduler.SYSTEM)
                    .join();
            assertThat(details.reading().values()).isEmpty();
            assertThat(details.dirtyRate()).isEqualTo(DirtyRate.Missing.NOT_REPORTED);
            assertThat(details.hostCpuRefusal()).isPresent();
        }
    }

    @Test
    void thePollerAsksForNoDetailsButHasLatencyAndDrops() {
        try (Picture picture = new Picture(HOST, Duration.ofMillis(100), call -> false)) {
            picture.inventory.watch(Set.of(WIDE), Set.of(WIDE));
            eventually(() -> assertThat(picture.sample(WIDE).of("vda", Metric.DISK_READ_NANOS))
                    .isBetween(1.0, 1e10));
            assertThat(picture.sample(WIDE).total(Metric.NETWORK_RECEIVE_DROPS)).isNotNaN();
            int details = DetailGroups.VCPU | DetailGroups.MEMORY | DetailGroups.DIRTY_RATE;
            assertThat(picture.driver.calls)
                    .noneMatch(call -> call instanceof DomainGetCpuStats
                            || (call instanceof GetAllDomainStats bulk && (bulk.groups() & details) != 0));
        }
    }

    @Test
    @LabTest
    void aRealDaemonGivesTheSameTimesFor300CpusAsToVirsh(LabHost host) throws IOException {
        String uri = host.testDriverUri(
                host.write("many-cpus.xml", Files.readString(HOST_FILE)).toString());
        String printed = Commands.output(host.asOwner(List.of("virsh", "-c", uri, "cpu-stats", WIDE.toString())));
        Map<Integer, Long> virshs = Pattern.compile("CPU(\\d+):\\s+cpu_time +(\\d+)\\.(\\d{9})")
                .matcher(printed)
                .results()
                .collect(Collectors.toMap(
                        cpu -> Integer.valueOf(cpu.group(1)), cpu -> Long.valueOf(cpu.group(2) + cpu.group(3))));
        // libvirt's test driver has a fixed map, in which nearly all CPUs are offline.
        String map = Commands.output(host.asOwner(List.of("virsh", "-c", uri, "nodecpumap")))
                .replaceFirst("(?s).*CPU map: +(\\S+).*", "$1");
        try (Driver driver = Drivers.open(uri)) {
            assertThat(virshs).hasSize(300);
            assertThat(hostCpus(new RecordingDriver(driver, NodeGetCpuMap.class::isInstance), WIDE))
                    .isEqualTo(virshs);
            virshs.keySet().removeIf(cpu -> !map.startsWith("y", cpu));
            assertThat(hostCpus(driver, WIDE)).isNotEmpty().isEqualTo(virshs);
        }
    }

    @Test
    @LabTest
    void theFallbackGivesErrorsAndDrops(LabHost host) {
        String uri =
                host.testDriverUri(host.write("one.xml", DomainSamples.fleet(1)).toString());
        try (Picture picture = new Picture(uri, Duration.ofMillis(100), call -> false)) {
            UUID shown = picture.domains.keySet().iterator().next();
            picture.inventory.watch(Set.of(shown), Set.of());
            eventually(() -> assertThat(List.of(
                            Metric.NETWORK_RECEIVE_ERRORS,
                            Metric.NETWORK_SEND_ERRORS,
                            Metric.NETWORK_RECEIVE_DROPS,
                            Metric.NETWORK_SEND_DROPS))
                    .allMatch(metric -> picture.sample(shown).of("testnet0", metric) > 0));
        }
    }

    @Test
    @LabTest
    void aRealGuestsCountersLieBetweenTwoOfVirshs(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "counted").boot();
                Driver driver = Drivers.open(host.uri())) {
            Domain domain = domain(driver, guest.uuid());
            DomainOutline outline = DomainOutline.of(xml(guest));
            guest.shell("dd if=/dev/zero of=/dev/vda bs=64k count=4 oflag=direct");
            String before = guest.virsh("domstats");
            Reading details = new DetailStatistics(driver)
                    .read(domain, true, Scheduler.SYSTEM)
                    .join()
                    .reading();
            TypedParams fallback = new Statistics(driver)
                    .complete(Refs.to(domain), outline, new TypedParams(Map.of()))
                    .join();
            String after = guest.virsh("domstats");
            Map.of(
                            "vcpu.0.time", details.values().get(new Series(Metric.VCPU_TIME, "0")),
                            "vcpu.0.delay", details.values().get(new Series(Metric.VCPU_DELAY, "0")),
                            "block.0.wr.times",
                                    fallback.whole("block.0.wr.times").orElseThrow(),
                            "block.0.wr.reqs", fallback.whole("block.0.wr.reqs").orElseThrow(),
                            "block.0.rd.times",
                                    fallback.whole("block.0.rd.times").orElseThrow(),
                            "block.0.rd.bytes",
                                    fallback.whole("block.0.rd.bytes").orElseThrow())
                    .forEach((name, ours) -> assertThat(ours)
                            .as(name)
                            .isPositive()
                            .isBetween(figure(before, name), figure(after, name)));
        }
    }

    private static XmlElement xml(LabGuest guest) {
        try {
            return XmlParser.parse(guest.virsh("dumpxml"));
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    private static long figure(String domstats, String name) {
        return Long.parseLong(Pattern.compile(Pattern.quote(name) + "=(\\d+)")
                .matcher(domstats)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    }

    private static Domain domain(Driver driver, UUID uuid) {
        return new Domains(driver)
                .list().join().stream()
                        .filter(domain -> domain.uuid().equals(uuid))
                        .findFirst()
                        .orElseThrow();
    }

    private static Map<Integer, Long> hostCpus(Driver driver, UUID uuid) {
        return new HostCpuTimes(driver, new DomainRef("", uuid, 1)).read().join();
    }

    /** The simulated host with some of its CPUs taken offline. */
    private record PartlyOffline(Driver real, Offline shown) implements ForwardingDriver {
        @Override
        @SuppressWarnings("unchecked")
        public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
            if (call instanceof NodeGetCpuMap && shown != Offline.AS_AN_EMPTY_SLOT) {
                BitSet online = new BitSet();
                online.set(0, 300);
                OFFLINE.forEach(online::clear);
                return completedFuture((R) new NodeGetCpuMap.Reply(online.toByteArray(), 300));
            }
            if (call instanceof DomainGetCpuStats asked && shown != Offline.IN_THE_MAP) {
                return real.call(asked).thenApply(reply -> (R) new DomainGetCpuStats.Reply(
                        IntStream.range(0, reply.stats().size())
                                .filter(slot -> !OFFLINE.contains(asked.firstCpu() + slot))
                                .mapToObj(reply.stats()::get)
                                .toList(),
                        reply.count()));
            }
            return real.call(call, priority);
        }
    }
}
