package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.storage.DestroyVolume;
import org.virtloom.connection.query.StorageQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.machine.detail.DetailTab;

/** What Delete, Wipe and Add disk refuse, warn of and do on a real daemon, verified by reading its files. */
@LabTest
@Tag("creation")
class RealDeletionTest {
    private static final String POOL = "guarded";
    private static final int LIST_VOLUMES = 282;

    @TempDir
    Path home;

    private final List<UUID> machines = new ArrayList<>();
    private LabHost host;
    private Path folder;

    @BeforeEach
    void makePool(LabHost shared) {
        host = shared;
        folder = host.folder().resolve(POOL);
        host.virsh("pool-create-as", POOL, "dir", "--target", folder.toString(), "--build");
    }

    @AfterEach
    void removePool() {
        machines.forEach(host::discard);
        host.virsh("pool-destroy", POOL);
        Commands.output("rm", "-rf", folder.toString());
    }

    @Test
    void aMachineOnAnUnpluggedDriveIsAWarningToAccept() {
        define("away", disk("qcow2", host.folder().resolve("unplugged/away.qcow2")));
        Path own = volume("own.img");
        Path spare = volume("spare.img");
        define("doomed", disk("raw", own));
        try (App app = App.connectedTo(home, host.uri())) {
            new CreationSteps(app).openDelete("doomed");
            assertThat(app.shows("#accept-warnings")).isFalse();
            app.click("#field-delete-0");
            app.awaitText(".dialog-pane", "away has a disk that the host cannot read", "unplugged/away.qcow2");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#accept-warnings");

            define("later", disk("qcow2", host.folder().resolve("unplugged/later.qcow2")));
            HostSteps steps = new HostSteps(app);
            steps.submitRefused("has changed since");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.awaitText(".dialog-pane", "later has a disk");
            assertThat(own).exists();
            assertThat(host.virsh("list", "--all", "--name")).contains("doomed");
            app.click("#accept-warnings");
            app.submit("Deleted, with");
            assertThat(own).doesNotExist();

            steps.open(HostPage.STORAGE);
            steps.select("#pools", POOL);
            steps.select("#volumes", "spare.img");
            app.click("#delete-volume");
            app.awaitText("#checks", "might");
            assertThat(app.isEnabled("#submit")).isFalse();
            assertThat(spare).exists();
            app.click("#accept-warnings");
            app.submit("Deleted");
            assertThat(spare).doesNotExist();
        }
    }

    @OnEachLibvirt
    void theDataFileOfAQcow2ImageIsInUse() {
        Path data = folder.resolve("data.raw");
        Path image = folder.resolve("tables.qcow2");
        host.qemuImg("create", "-f", "qcow2", "-o", "data_file=" + data, image.toString(), "8M");
        UUID owner = define("owner", disk("qcow2", image));
        assertProtected(data, "owner");

        // With the image out of the way, only the document tells of its data file.
        if (host.isAtLeast(10, 10)) {
            host.discard(owner);
            define("stated", """
                    <disk type='file'><driver type='qcow2'/><target dev='vda'/><source file='/nowhere/tables.qcow2'>
                    <dataStore type='file'><format type='raw'/><source file='%s'/></dataStore></source></disk>
                    """.formatted(data));
            assertProtected(data, "stated");
        }
    }

    @OnEachLibvirt
    void aRawImageIsInUseUnderALinkToItsFolder() throws IOException {
        Path image = volume("linked.img");
        Path link = Files.createSymbolicLink(folder.resolve("link"), folder);
        define("roundabout", disk("raw", link.resolve("linked.img")));
        assertProtected(image, "roundabout");
    }

    @OnEachLibvirt
    void aVolumeBelowDevIsInUseUnderAnotherPath() throws IOException {
        // libvirt looks up a volume by another path only below /dev, and /dev/shm is where a test can write there.
        Path devices = Path.of("/dev/shm", host.folder().getFileName().toString());
        Path alias = Path.of(devices + "-alias");
        host.virsh("pool-create-as", "luns", "dir", "--target", devices.toString(), "--build");
        try (Driver driver = Drivers.open(host.uri())) {
            host.virsh("vol-create-as", "luns", "lun", "1M");
            Files.createSymbolicLink(alias, devices.resolve("lun"));
            define("aliased", disk("raw", alias));
            assertThat(Waits.failureOf(new ImageSurvey(driver).delete(List.of("luns/lun"))))
                    .hasMessageContaining("used by aliased");
            assertThat(devices.resolve("lun")).exists();
        } finally {
            host.virsh("pool-destroy", "luns");
            Commands.output("rm", "-rf", devices.toString(), alias.toString());
        }
    }

    @Test
    void addDiskAsksWhenItCannotFindOutWhoUsesAnImage() throws IOException {
        Path image = volume("unknown.img");
        define("taker", "");
        try (CuttingRelay relay = new CuttingRelay(host);
                App app = App.connectedTo(home, relay.uri())) {
            app.select("taker");
            app.showTab(DetailTab.DISKS);
            app.click("#add-disk");
            app.awaitText("#field-pool", POOL);
            relay.cutAt(LIST_VOLUMES, call -> true, CuttingRelay.Moment.BEFORE, false);
            app.choose("#field-origin", Messages.get("disks.hostPath"));
            app.fill("#field-path", image.toString());
            app.awaitText(".dialog-pane", "is not known whether another machine uses this image");
            Waits.await()
                    .until(() -> App.onFx(() -> app.services().fleet().hosts().stream()
                            .anyMatch(each -> each.is(ConnectionState.CONNECTED))));
            assertThat(app.isEnabled("#submit")).isFalse();
            app.click("#accept-warnings");
            app.submit();
            assertThat(host.virsh("domblklist", "taker")).contains(image.toString());
        }
    }

    @Test
    void theCopiedCommandKeepsWhatVirtloomKeeps() {
        Path variables = host.write("twins_VARS.fd", "variables");
        List<LabTpm> states = new ArrayList<>();
        List<String> documents = new ArrayList<>();
        for (String name : List.of("twin-a", "twin-b")) {
            UUID uuid = UUID.randomUUID();
            machines.add(uuid);
            states.add(LabTpm.usual(host, uuid));
            documents.add(states.get(states.size() - 1)
                    .addedTo(DomainSamples.diskless(name, uuid))
                    .replace("version='2.0'", "version='2.0' persistent_state='yes'")
                    .replace(
                            "</os>",
                            "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader><nvram>"
                                    + variables + "</nvram></os>"));
        }
        documents.forEach(host::define);
        try (App app = App.connectedTo(home, host.uri())) {
            new CreationSteps(app).openDelete("twin-a");
            app.awaitText("#delete-consequences", "Not deleted", "its UEFI variables, the keys in its TPM");
            app.submit("Its storage was kept");
            assertThat(variables).exists();
            String command = App.onFx(() -> app.services().jobs().all().get(0).virsh());

            host.define(documents.get(0).replace(" persistent_state='yes'", ""));
            Commands.output(host.asOwner(List.of("sh", "-c", command)));
            assertThat(host.virsh("list", "--all", "--name")).doesNotContain("twin-a");
            assertThat(variables).exists();
            states.forEach(LabTpm::assertKept);
        }
    }

    private void assertProtected(Path image, String user) {
        try (UnattendedHost unattended = Drivers.host(host.uri())) {
            host.virsh("pool-refresh", POOL);
            Host connection = unattended.connected().join();
            Volume volume = connection
                    .read(StorageQueries.volume(POOL, image.getFileName().toString()))
                    .join();
            for (DestroyVolume destruction :
                    List.of(DestroyVolume.wiping(connection, volume), DestroyVolume.deleting(connection, volume))) {
                assertThat(destruction.run(Accepted.ALL).outcome().join().text().toString())
                        .contains("used by " + user);
            }
            assertThat(image).exists();
        }
    }

    private Path volume(String name) {
        host.virsh("vol-create-as", POOL, name, "1M");
        return folder.resolve(name);
    }

    private UUID define(String name, String devices) {
        UUID uuid = UUID.randomUUID();
        machines.add(uuid);
        host.define(DomainSamples.diskless(name, uuid).replace("</devices>", devices + "</devices>"));
        return uuid;
    }

    private static String disk(String format, Path image) {
        return "<disk type='file'><driver type='%s'/><source file='%s'/><target dev='vda'/></disk>"
                .formatted(format, image);
    }
}
