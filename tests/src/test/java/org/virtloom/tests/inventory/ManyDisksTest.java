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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** The number of calls for a machine does not grow with its number of disks. */
@LabTest
@Tag("inventory")
class ManyDisksTest {
    private static final int FEW = 12;
    private static final int ASKED_IN_A_SEARCH = 4;

    @ParameterizedTest
    @ValueSource(ints = {FEW, 200})
    void onlyDisksThatCanHaveAJobAreAskedAndTheSizesComeTogether(int count, LabHost host) {
        Commands.output(host.asOwner(List.of(
                "sh",
                "-ec",
                "for n in $(seq %d); do qemu-img create -q -f qcow2 many-%1$d-$n.qcow2 ${n}M; done".formatted(count))));
        String disks = IntStream.range(0, count)
                .mapToObj(index ->
                        """
                        <disk type='file'>
                          <driver type='qcow2'/><source file='%s/many-%d-%d.qcow2'/><target dev='sd%c%c' bus='scsi'/>
                          <address type='drive' controller='0' unit='%d'/>
                        </disk>""".formatted(host.folder(), count, index + 1, 'a' + index / 26, 'a' + index % 26, index))
                .collect(Collectors.joining("", "<controller type='scsi' model='virtio-scsi'/>", ""));
        try (DiskGuest guest = new DiskGuest(host, "many-disks-" + count, "", disks);
                Picture picture = new Picture(host.uri(), Duration.ofDays(1), call -> false)) {
            guest.write(0, 1);
            assertSizesComeTogether(picture, guest, count);
            guest.virsh("start", "--paused");
            assertSizesComeTogether(picture, guest, count);

            picture.inventory.watch(Set.of(), Set.of(guest.uuid()));
            // Each search for a domain job comes with one search for block jobs.
            eventually(() -> assertThat(picture.driver.calls)
                    .filteredOn(DomainGetJobStats.class::isInstance)
                    .hasSizeGreaterThan(2));
            assertThat(picture.driver.calls).noneMatch(DomainGetBlockJobInfo.class::isInstance);

            guest.virsh("snapshot-create-as", "--disk-only", "--no-metadata");
            eventually(() -> assertThat(picture.driver.calls.stream()
                            .filter(DomainGetBlockJobInfo.class::isInstance)
                            .map(call -> ((DomainGetBlockJobInfo) call).disk())
                            .distinct())
                    .hasSizeGreaterThan(FEW));
            long asked = picture.driver.calls.stream()
                    .filter(DomainGetBlockJobInfo.class::isInstance)
                    .count();
            long searches = picture.driver.calls.stream()
                    .filter(DomainGetJobStats.class::isInstance)
                    .count();
            assertThat(asked).isLessThanOrEqualTo(2 * ASKED_IN_A_SEARCH * searches);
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

    private static void assertSizesComeTogether(Picture picture, DiskGuest guest, int count) {
        Domain machine = new Domains(picture.driver).read(guest.uuid()).join().orElseThrow();
        Map<String, List<Disks.Image>> chains = new BlockJobs(picture.driver)
                .chains(machine).join().stream().collect(Collectors.toMap(BackingChain::target, BackingChain::images));
        Map<String, DiskFacts> facts =
                new DiskImages(picture.driver).facts(machine, chains).join();
        assertThat(picture.driver.calls).noneMatch(DomainGetBlockInfo.class::isInstance);
        assertThat(facts).hasSize(count + 1);
        for (String disk : List.of("vda", "sdab", "sdal")) {
            ImageSize size = facts.get(disk).size().orElseThrow();
            assertThat(guest.virsh("domblkinfo", disk))
                    .containsPattern("Capacity: +" + size.capacity() + "\nAllocation: +" + size.allocation() + "\n");
        }
    }
}
