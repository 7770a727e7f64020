package org.virtloom.tests.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Statistics;
import org.virtloom.connection.calls.DomainBlockStats;
import org.virtloom.connection.calls.DomainGetInfo;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainInterfaceStats;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainSuspend;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.calls.SubscribeToDomains;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.domain.StateReason;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Series;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

@LabTest
@Tag("inventory")
class InventoryTest {
    private static final Duration OFTEN = Duration.ofMillis(150);

    // Polling is off, so only events can make these tests pass.
    private static final Duration NEVER = Duration.ofDays(1);

    @Test
    void followsWhatVirshDoes(LabHost host) {
        UUID uuid = UUID.randomUUID();
        String id = uuid.toString();
        try (Picture picture = new Picture(host.uri(), NEVER, call -> false)) {
            host.define(DomainSamples.diskless("followed", uuid));
            eventually(() -> assertThat(picture.domains).containsKey(uuid));
            host.virsh("domrename", id, "renamed");
            eventually(() -> assertThat(picture.domain(uuid).name()).isEqualTo("renamed"));
            host.virsh("desc", id, "--title", "A <b>title</b>");
            eventually(() -> assertThat(picture.outline(uuid).title()).isEqualTo("A <b>title</b>"));
            host.virsh("start", id, "--paused");
            eventually(() -> assertThat(picture.domain(uuid).status())
                    .isEqualTo(new DomainStatus(DomainState.PAUSED, StateReason.USER)));
            host.virsh("managedsave", id);
            eventually(() -> assertThat(picture.domain(uuid).managedSave()).isTrue());

            picture.inventory.watch(Set.of(), Set.of(uuid));
            host.virsh("managedsave-remove", id);
            eventually(() -> assertThat(picture.domain(uuid).managedSave()).isFalse());
            host.virsh("autostart", id);
            eventually(() -> assertThat(picture.domain(uuid).autostart()).isTrue());

            host.virsh("setmaxmem", id, "64M", "--config");
            eventually(
                    () -> assertThat(picture.outline(uuid).maximumMemoryBytes()).isEqualTo(64 << 20));

            host.virsh("start", id);
            host.virsh("undefine", id);
            eventually(() -> assertThat(picture.domain(uuid).persistent()).isFalse());
            host.virsh("destroy", id);
            eventually(() -> assertThat(picture.domains).doesNotContainKey(uuid));
        } finally {
            host.discard(uuid);
        }
    }

    @Test
    void aReadThatFailsIsTriedAgain(LabHost host) {
        UUID uuid = UUID.randomUUID();
        AtomicInteger lookups = new AtomicInteger();
        AtomicInteger documents = new AtomicInteger();
        try (Picture picture = new Picture(
                host.uri(),
                NEVER,
                call -> (call instanceof DomainLookup lookup
                                && lookup.uuid().equals(uuid)
                                && lookups.incrementAndGet() <= 2)
                        || (call instanceof DomainGetXml read
                                && read.domain().uuid().equals(uuid)
                                && documents.incrementAndGet() <= 2))) {
            host.define(DomainSamples.diskless("unlucky", uuid));
            eventually(() -> assertThat(picture.domains).containsKey(uuid));
            eventually(() -> assertThat(picture.outlines).containsKey(uuid));
        } finally {
            host.discard(uuid);
        }
    }

    @Test
    void aListingThatFailsIsTriedAgain(LabHost host) {
        AtomicBoolean failing = new AtomicBoolean();
        try (Picture picture = new Picture(
                fleet(host, 300),
                NEVER,
                call -> failing.get()
                        && (call instanceof ListDomains
                                || call instanceof GetAllDomainStats
                                || call instanceof DomainLookup))) {
            failing.set(true);
            int callsBefore = picture.driver.calls.size();
            Futures.all(picture.domains.values().stream()
                            .map(domain -> picture.driver.call(new DomainSuspend(Refs.to(domain))))
                            .toList())
                    .join();
            eventually(() -> assertThat(picture.driver.calls.stream().skip(callsBefore))
                    .anyMatch(ListDomains.class::isInstance));
            failing.set(false);
            eventually(() -> assertThat(picture.domains.values())
                    .hasSize(300)
                    .allMatch(domain -> domain.state() == DomainState.PAUSED));
        }
    }

    @Test
    void theListTakesTheSameCallsAtAnySize(LabHost host) {
        try (Picture small = new Picture(fleet(host, 2), NEVER, call -> false);
                Picture large = new Picture(fleet(host, 600), NEVER, call -> false)) {
            assertThat(large.domains).hasSize(600);
            assertThat(large.callsBeforeTheList).containsExactlyInAnyOrderElementsOf(small.callsBeforeTheList);
            eventually(() -> assertThat(large.outlines.values())
                    .hasSize(600)
                    .allMatch(outline -> outline.title().startsWith("Machine")));
        }
    }

    @Test
    void aBurstOfEventsEndsInTheTruth(LabHost host) {
        try (Picture picture = new Picture(fleet(host, 300), NEVER, call -> false)) {
            Futures.all(picture.domains.values().stream()
                            .map(domain -> picture.driver.call(new DomainSuspend(Refs.to(domain))))
                            .toList())
                    .join();
            eventually(() -> assertThat(picture.domains.values())
                    .hasSize(300)
                    .allMatch(domain -> domain.state() == DomainState.PAUSED));
        }
    }

    @Test
    void groupsThatTheBulkCallLacksAreReadOnlyForDomainsOnScreen(LabHost host) {
        try (Picture picture = new Picture(fleet(host, 20), OFTEN, call -> false)) {
            UUID shown = picture.domains.keySet().iterator().next();
            picture.inventory.watch(Set.of(shown), Set.of());
            eventually(() -> assertThat(picture.sample(shown).values())
                    .containsKeys(Series.total(Metric.CPU), new Series(Metric.DISK_READ_BYTES, "vda")));
            assertThat(picture.sample(shown).total(Metric.NETWORK_SENT_BYTES))
                    .isFinite()
                    .isPositive();
            assertThat(picture.driver.calls)
                    .filteredOn(DomainBlockStats.class::isInstance)
                    .allMatch(call -> ((DomainBlockStats) call).domain().uuid().equals(shown));
        }
    }

    @Test
    void aHostWithoutBulkStatisticsOrEventsStillWorks(LabHost host) {
        try (Picture picture = new Picture(
                fleet(host, 3),
                OFTEN,
                call -> call instanceof GetAllDomainStats || call instanceof SubscribeToDomains)) {
            assertThat(picture.domains.values()).hasSize(3).allMatch(domain -> domain.state() == DomainState.RUNNING);
            Domain first = picture.domains.values().iterator().next();
            picture.inventory.watch(Set.of(first.uuid()), Set.of());
            eventually(() -> assertThat(picture.sample(first.uuid()).total(Metric.CPU))
                    .isFinite()
                    .isPositive());
            picture.driver.call(new DomainSuspend(Refs.to(first))).join();
            eventually(() -> assertThat(picture.domain(first.uuid()).state()).isEqualTo(DomainState.PAUSED));
        }
    }

    @Test
    @LabTest(needsRoot = true)
    void aRealGuestsNetworkAndMemoryComeFromTheBulkCallAlone() {
        try (LabHost host = LabHost.startPrivileged()) {
            host.virsh(
                    "net-create",
                    host.write(
                                    "net.xml",
                                    "<network><name>lab</name><dns enable='no'/><ip address='192.0.2.1' prefix='24'/></network>")
                            .toString());
            LabGuest guest = LabGuest.define(
                            host,
                            "networked",
                            "<interface type='network'><source network='lab'/><target dev='labnic'/><model type='virtio'/></interface>")
                    .boot();
            try (Picture picture = new Picture(host.uri(), Duration.ofMillis(500), call -> false)) {
                picture.inventory.watch(Set.of(guest.uuid()), Set.of());
                guest.shell(
                        "ip addr add 192.0.2.2/24 dev eth0 && ip link set eth0 up && (ping -q -c 600 -i 0.1 -s 1400 192.0.2.1 >/dev/null &)");
                eventually(() -> assertThat(picture.sample(guest.uuid())
                                .values()
                                .get(new Series(Metric.NETWORK_SENT_BYTES, "labnic")))
                        .isBetween(5e3, 30e3));

                assertThat(picture.sample(guest.uuid()).total(Metric.MEMORY_USED))
                        .isNaN();
                new Statistics(picture.driver)
                        .startMemoryReports(picture.domains.get(guest.uuid()), 1)
                        .join();
                eventually(() -> assertThat(picture.sample(guest.uuid()).total(Metric.MEMORY_USED))
                        .isBetween(1e6, 192e6));
                assertThat(picture.driver.calls)
                        .noneMatch(call -> call instanceof DomainGetInfo
                                || call instanceof DomainBlockStats
                                || call instanceof DomainInterfaceStats);
            }
        }
    }

    private static String fleet(LabHost host, int domains) {
        return host.testDriverUri(host.write("fleet-" + domains + ".xml", DomainSamples.fleet(domains))
                .toString());
    }
}
