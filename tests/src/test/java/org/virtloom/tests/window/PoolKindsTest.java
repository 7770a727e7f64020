package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.scene.control.ComboBox;
import javafx.scene.control.MenuButton;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.storage.DoubtException;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.detail.DetailTab;

/**
 * Disks in pools of Ceph, LVM, ZFS, iSCSI and Gluster. The lab has no such storage, so the pools are those of libvirt's
 * own test driver inside a real daemon, which parses and keeps their XML as any driver does. The results are verified
 * with virsh.
 */
@LabTest
@Tag("storage")
class PoolKindsTest {
    private static final String CEPH_HOSTS = "<host name='mon1.invalid' port='6789'/><host name='mon2.invalid'/>";

    @TempDir
    Path home;

    private LabHost host;
    private App app;
    private HostSteps steps;

    // The test driver's default host is shared by all connections, and lasts as long as one is open.
    @BeforeEach
    void makePools(LabHost shared) {
        host = shared;
        app = App.connectedTo(home, host.testDriverUri("/default"));
        steps = new HostSteps(app);
        app.select("test");
        pool(
                "ceph",
                "rbd",
                "<name>vms</name>" + CEPH_HOSTS + "<auth type='ceph' username='kvm'><secret usage='key'/></auth>",
                "",
                "old",
                "disc.iso");
        pool("group", "logical", "<name>my-vg</name>", "/dev/my-vg", "old-lv", "idle");
        pool("tank", "zfs", "<name>tank</name>", "/dev/zvol/tank", "old");
        pool(
                "san",
                "iscsi",
                "<host name='san.invalid'/><device path='iqn.2020-01.invalid.san:t'/>",
                "/dev/disk/by-path",
                "unit:0:0:3");
        pool("bricks", "gluster", "<name>gv</name><host name='brick.invalid'/><dir path='/vms'/>", "", "brick");
    }

    @AfterEach
    void close() {
        app.close();
    }

    @Test
    void addDiskWritesTheFormOfEachKind() {
        define("taker", "");
        app.select("taker");
        app.showTab(DetailTab.DISKS);
        for (String pool : List.of("ceph", "group", "tank")) {
            app.click("#add-disk");
            app.awaitText("#field-pool", "ceph");
            assertThat(choices("#field-pool")).containsExactly("ceph", "default-pool", "group", "tank");
            app.choose("#field-pool", pool);
            assertThat(app.shows("#field-format")).isFalse();
            app.fill("#field-size", "1");
            app.submit();
        }
        for (String volume : List.of("san/unit:0:0:3", "bricks/brick")) {
            app.click("#add-disk");
            app.choose("#field-origin", Messages.get("disks.existingVolume"));
            app.fill("#field-volume", volume);
            app.awaitText(".dialog-pane", volume.startsWith("san") ? "/dev/disk/by-path/" : "gluster://");
            app.submit();
        }
        assertThat(xml("taker"))
                .doesNotContain("type='volume'", "qcow2")
                .containsIgnoringWhitespaces(
                        "<source protocol='rbd' name='vms/taker-vda'>" + CEPH_HOSTS
                                + "<auth username='kvm'><secret type='ceph' usage='key'/></auth>",
                        "<source dev='/dev/my-vg/taker-vdb'/>",
                        "<source dev='/dev/zvol/tank/taker-vdc'/>",
                        "<source dev='/dev/disk/by-path/unit:0:0:3'/>",
                        "<source protocol='gluster' name='gv/vms/brick'><host name='brick.invalid'");
        assertThat(virsh("vol-list", "ceph")).contains("taker-vda");
    }

    @Test
    void theWizardWritesTheFormOfEachKind() {
        CreationSteps wizard = new CreationSteps(app);
        wizard.begin("iso");
        app.choose("#field-place", "On the host");
        steps.pick("ceph", "disc.iso");
        wizard.settle("made", "group");
        app.fill("#field-size", "1");
        wizard.review();
        wizard.create();
        assertThat(xml("made"))
                .contains("<source protocol='rbd' name='vms/disc.iso'", "<source dev='/dev/my-vg/made'")
                .doesNotContain("type='volume'");
    }

    @Test
    void aMediumAndACloneKeepToCeph() {
        define("origin", network("rbd", "mon2.invalid", "vms/old") + "<disk device='cdrom'><target dev='hdc'/></disk>");
        app.select("origin");
        app.showTab(DetailTab.DISKS);
        app.selectRow("#disks", "disk hdc");
        app.click("#change-medium");
        steps.pick("ceph", "disc.iso");
        app.submit();
        assertThat(xml("origin")).contains("<source protocol='rbd' name='vms/disc.iso'>", "<auth username='kvm'>");

        new CreationSteps(app).openClone("origin");
        assertThat(choices("#field-pool")).doesNotContain("tank", "san", "bricks");
        app.choose("#field-pool", "group");
        app.awaitText("#checks", "cannot clone vda into the pool group", "Choose its own pool, ceph");
        assertThat(app.isEnabled("#submit")).isFalse();
        app.choose("#field-pool", "ceph");
        app.submit("Created");
        assertThat(xml("origin-clone")).contains("<source protocol='rbd' name='vms/origin-clone'>");
        assertThat(virsh("vol-list", "ceph")).contains("origin-clone");
    }

    @Test
    void theStoragePageOffersWhatEachKindCanDo() {
        steps.open(HostPage.STORAGE);
        assertThat(offered("group", "idle"))
                .containsExactly("upload", "download", "delete-volume", "clone-volume", "wipe-volume");
        assertThat(offered("ceph", "old"))
                .containsExactly("delete-volume", "clone-volume", "grow-volume", "wipe-volume");
        assertThat(offered("san", "unit:0:0:3")).containsExactly("download", "clone-volume", "wipe-volume");
        assertThat(offered("bricks", "brick")).containsExactly("delete-volume");
    }

    @Test
    void aVolumeIsInUseUnderEachOfItsNames() {
        virsh("vol-create-as", "default-pool", "root.img", "1M");
        define("on-ceph", network("rbd", "another-name.invalid", "vms/old"));
        define("on-gluster", network("gluster", "brick.invalid", "gv/vms/brick"));
        define("on-san", network("iscsi", "san.invalid", "iqn.2020-01.invalid.san:t/3"));
        define("on-mapper", device("/dev/mapper/my--vg-old--lv"));
        define(
                "container",
                "<filesystem type='file'><driver type='loop' format='raw'/><source file='/default-pool/root.img'/><target dir='/'/></filesystem>");
        Map<String, String> users = Map.of(
                "ceph/old", "on-ceph",
                "bricks/brick", "on-gluster",
                "san/unit:0:0:3", "on-san",
                "group/old-lv", "on-mapper",
                "default-pool/root.img", "container");
        steps.open(HostPage.STORAGE);
        try (Driver driver = Drivers.open(host.testDriverUri("/default"))) {
            users.forEach((image, user) -> {
                assertThat(Waits.failureOf(new ImageSurvey(driver).delete(List.of(image))))
                        .hasMessageContaining("used by " + user + ".");
                assertThat(virsh("vol-list", HostPaths.folder(image))).contains(HostPaths.fileName(image));
                steps.select("#pools", HostPaths.folder(image));
                steps.awaitRow("#volumes", HostPaths.fileName(image), user);
            });

            define("on-anything", device("/dev/dm-7"));
            assertThat(Waits.failureOf(new ImageSurvey(driver).delete(List.of("group/idle"))))
                    .isInstanceOfSatisfying(
                            DoubtException.class,
                            refusal -> assertThat(refusal.doubts())
                                    .singleElement()
                                    .asString()
                                    .contains("on-anything", "/dev/dm-7"));
            new ImageSurvey(driver).delete(List.of("ceph/disc.iso")).join();
            assertThat(virsh("vol-list", "ceph")).doesNotContain("disc.iso");
        }
    }

    @Test
    void onlyADiskOnThePoolsOwnServersIsDeletedWithItsMachine() {
        define("foreign", network("rbd", "other-cluster.invalid", "vms/old"));
        CreationSteps deletion = new CreationSteps(app);
        deletion.openDelete("foreign");
        assertThat(app.isEnabled("#field-delete-0")).isFalse();
        app.submit("Its storage was kept");

        define("native", network("rbd", "mon1.invalid", "vms/old"));
        deletion.openDelete("native");
        app.click("#field-delete-0");
        app.submit("Deleted, with");
        assertThat(virsh("vol-list", "ceph")).doesNotContain("old");
    }

    private List<String> offered(String pool, String volume) {
        steps.select("#pools", pool);
        steps.awaitRow("#volumes", volume, "1 MiB", Units.noData());
        steps.select("#volumes", volume);
        MenuButton more = app.find("#volumes-more");
        return Stream.concat(
                        Stream.of("upload", "download", "delete-volume").filter(id -> app.isEnabled("#" + id)),
                        App.onFx(() -> more.getItems().stream()
                                        .filter(item -> !item.isDisable())
                                        .map(item -> item.getId().replace("menu-", ""))
                                        .toList())
                                .stream())
                .toList();
    }

    private List<String> choices(String query) {
        ComboBox<Field.Choice> box = app.find(query);
        return App.onFx(() -> box.getItems().stream().map(Field.Choice::value).toList());
    }

    private void pool(String name, String type, String source, String path, String... volumes) {
        String xml = "<pool type='%s'><name>%s</name><source>%s</source><target><path>%s</path></target></pool>"
                .formatted(type, name, source, path);
        virsh("pool-create", host.write("pool.xml", xml).toString());
        Stream.of(volumes).forEach(volume -> virsh("vol-create-as", name, volume, "1M"));
    }

    private void define(String name, String devices) {
        String xml =
                "<domain type='test'><name>%s</name><memory>65536</memory><os><type>hvm</type></os><devices>%s</devices></domain>"
                        .formatted(name, devices);
        virsh("define", host.write("domain.xml", xml).toString());
    }

    private static String network(String protocol, String server, String name) {
        return "<disk type='network'><source protocol='%s' name='%s'><host name='%s'/></source><target dev='vda'/></disk>"
                .formatted(protocol, name, server);
    }

    private static String device(String path) {
        return "<disk type='block'><source dev='%s'/><target dev='vda'/></disk>".formatted(path);
    }

    private String xml(String machine) {
        return virsh("dumpxml", machine);
    }

    private String virsh(String... arguments) {
        return Commands.output(host.asOwner(
                Stream.concat(Stream.of("virsh", "-q", "-c", host.testDriverUri("/default")), Stream.of(arguments))
                        .toList()));
    }
}
