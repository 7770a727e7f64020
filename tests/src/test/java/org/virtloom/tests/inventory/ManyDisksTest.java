package org.virtloom.tests.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.DiskImages;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.guest.Addresses;
import org.virtloom.connection.calls.DomainGetBlockInfo;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainGetJobStats;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.storage.DiskFacts;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.operation.TestHost;

/** What is asked about a machine does not grow with its disks. */
@LabTest
@Tag("inventory")
class ManyDisksTest {
    private static final int DISKS = 12;

    @Test
    void onlyDisksThatCanHaveAJobAreAskedAndTheSizesComeTogether(LabHost host) {
        String disks = IntStream.range(0, DISKS)
                .mapToObj(index -> {
                    String path =
                            host.folder().resolve("many-" + index + ".qcow2").toString();
                    host.qemuImg("create", "-f", "qcow2", path, (index + 1) + "M");
                    return TestHost.disk(path, "vd" + (char) ('b' + index));
                })
                .collect(Collectors.joining());
        try (DiskGuest guest = new DiskGuest(host, "many-disks", "", disks);
                Picture picture = new Picture(host.uri(), Duration.ofDays(1), call -> false)) {
            guest.write(0, 1);
            assertSizesComeTogether(picture, guest);
            guest.virsh("start", "--paused");
            assertSizesComeTogether(picture, guest);

            picture.inventory.watch(Set.of(), Set.of(guest.uuid()));
            // Each search for a domain's job goes with one for block jobs.
            eventually(() -> assertThat(picture.driver.calls)
                    .filteredOn(DomainGetJobStats.class::isInstance)
                    .hasSizeGreaterThan(2));
            assertThat(picture.driver.calls).noneMatch(DomainGetBlockJobInfo.class::isInstance);

            guest.virsh("snapshot-create-as", "--disk-only", "--no-metadata");
            eventually(() -> assertThat(picture.driver.calls.stream()
                            .filter(DomainGetBlockJobInfo.class::isInstance)
                            .map(call -> ((DomainGetBlockJobInfo) call).disk())
                            .distinct())
                    .hasSize(DISKS + 1));
        }
    }

    @Test
    void askingTheTestDriverForAddressesLeavesItsDaemonAlive() {
        try (LabHost host = LabHost.start()) {
            Path file = host.write("bare.xml", """
                    <node><network><name>bare</name></network>
                      <domain type='test'><name>a</name><memory>8192</memory><os><type>hvm</type></os>
                        <devices><interface type='network'><source network='bare'/><target dev='n0'/></interface></devices>
                      </domain></node>""");
            try (Driver driver = Drivers.open(host.testDriverUri(file.toString()))) {
                Domain machine = new Domains(driver).list().join().get(0);
                assertThat(new Addresses(driver).of(machine, false).join()).isEmpty();
                assertThat(Drivers.domainNames(driver)).containsExactly("a");
            }
        }
    }

    private static void assertSizesComeTogether(Picture picture, DiskGuest guest) {
        Domain machine = new Domains(picture.driver).read(guest.uuid()).join().orElseThrow();
        Map<String, List<Disks.Image>> chains = new BlockJobs(picture.driver)
                .chains(machine).join().stream().collect(Collectors.toMap(BackingChain::target, BackingChain::images));
        Map<String, DiskFacts> facts =
                new DiskImages(picture.driver).facts(machine, chains).join();
        assertThat(picture.driver.calls).noneMatch(DomainGetBlockInfo.class::isInstance);
        assertThat(facts).hasSize(DISKS + 1);
        for (String disk : List.of("vda", "vdc")) {
            ImageSize size = facts.get(disk).size().orElseThrow();
            assertThat(guest.virsh("domblkinfo", disk))
                    .containsPattern("Capacity: +" + size.capacity() + "\nAllocation: +" + size.allocation() + "\n");
        }
    }
}
