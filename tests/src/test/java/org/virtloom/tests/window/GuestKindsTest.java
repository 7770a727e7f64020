package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.control.TabPane;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.TabAction;

/** Containers and Xen guests show what they have, and nothing else. */
@Tag("devices")
class GuestKindsTest {
    private static final String CONTAINER = """
            <domain type='%s'><name>box</name><memory unit='MiB'>64</memory>
            <os><type>exe</type><init>/bin/sh</init></os>
            <devices><console type='pty'/></devices></domain>""";

    @TempDir
    Path home;

    @Test
    @LabTest(needsRoot = true)
    void aRealContainerRunsWithWhatItsFormsMake() throws IOException {
        try (LabHost host = LabHost.startPrivileged()) {
            Path data = Files.createDirectory(host.folder().resolve("data"));
            Path inside = Files.createDirectory(host.folder().resolve("inside"));
            host.write("data/note", "from the host\n");
            String uri = "lxc+unix:///system?socket=" + host.socket();
            Function<String, String> virsh =
                    command -> Commands.output(host.asOwner(List.of("virsh", "-q", "-c", uri, command)));
            virsh.apply("define " + host.write("box.xml", CONTAINER.formatted("lxc")));

            host.virsh(
                    "net-create",
                    host.write("net.xml", "<network><name>lan</name><portgroup name='slow'/></network>")
                            .toString());
            try (App app = App.connectedTo(home, uri)) {
                app.select("box");
                assertContainer(app);

                PaletteSteps palette = new PaletteSteps(app);
                palette.run(TabAction.EDIT_INIT);
                app.fill("#field-init-arguments", "-c\nGREETING='a & b' exec sh");
                app.submit("Init program");
                palette.run(TabAction.ADD_SHARED_FOLDER);
                app.fill("#field-host-folder", data.toString());
                app.awaitText("#field-container-folder", "/mnt/data");
                app.fill("#field-container-folder", inside.toString());
                assertThat(app.shows("#field-folder-driver")).isFalse();
                app.submit("Add a shared folder");
                palette.run(TabAction.ADD_INTERFACE);
                app.fill("#field-port-group", "fast");
                app.awaitText(".field-remark", "no port group named fast");
                app.fill("#field-port-group", "slow");
                app.submit("Add a network interface");
                palette.run(TabAction.EDIT_MEMORY);
                app.fill("#field-memory", "96");
                app.submit("Memory");

                assertThat(virsh.apply("dumpxml box"))
                        .contains("network='lan' portgroup='slow'", "98304</memory>")
                        .doesNotContain("virtio", "memoryBacking");
                app.showTab(DetailTab.OVERVIEW);
                app.awaitText("#card-folders", inside + " " + data);

                // Debian 12's driver cannot start a container without cgroups, which the lab hides from it.
                if (host.isAtLeast(11, 0)) {
                    run(app, inside);
                    eventually(() -> assertThat(virsh.apply("domstate box")).isEqualTo("shut off"));
                }
            } finally {
                Commands.run(host.asOwner(List.of("virsh", "-c", uri, "destroy box")));
            }
        }
    }

    /** The lab has no Xen, so libvirt's test driver answers for it, and runs the container too. */
    @Test
    @LabTest
    void theTabsFollowTheSelectedGuest(LabHost host) {
        String xen = "<domain type='test'><name>%s</name><memory>65536</memory><os><type>%s</type></os></domain>";
        Path guests = host.write(
                "kinds.xml",
                "<node>" + CONTAINER.formatted("test") + xen.formatted("pv", "xen") + xen.formatted("hvm", "hvm")
                        + "</node>");
        try (App app = App.connectedTo(home, "xen+unix:///system?socket=" + host.socket() + "&name=test://" + guests)) {
            app.select("hvm");
            app.click("#tab-snapshots");
            app.select("box");
            assertContainer(app);

            app.select("pv");
            eventually(() -> assertThat(tabs(app))
                    .contains(DetailTab.DISKS)
                    .doesNotContain(DetailTab.SNAPSHOTS, DetailTab.BLOCK_JOBS));
            new PaletteSteps(app).run(TabAction.ADD_CDROM);
            app.awaitText("#field-bus", "xen");
            app.click("#cancel");

            app.select("hvm");
            eventually(() -> assertThat(tabs(app)).containsExactly(DetailTab.values()));
        }
    }

    private static void run(App app, Path folder) {
        app.click("#start");
        eventually(() ->
                assertThat(app.text(".detail-heading")).as(app.text("#jobs")).contains("Running"));
        assertContainer(app);
        app.showTab(DetailTab.CONSOLE);
        ConsoleSteps console = new ConsoleSteps(app);
        console.enter(ConsoleSteps.TERMINAL);
        console.paste("echo $(cat " + folder + "/note) $(ls /sys/class/net) pid $$ $GREETING");
        console.chord(KeyCode.ENTER);
        console.awaitTerminal("from the host eth0 lo pid 1 a & b");
        app.menu("machine", "force-off");
        app.click("#confirm");
    }

    private static void assertContainer(App app) {
        List<DetailTab> own = List.of(
                DetailTab.OVERVIEW,
                DetailTab.PERFORMANCE,
                DetailTab.CONSOLE,
                DetailTab.INTERFACES,
                DetailTab.HARDWARE,
                DetailTab.XML);
        eventually(() -> assertThat(tabs(app)).isEqualTo(own));
        app.awaitText("#card-summary", "A container");
        assertThat(Stream.of("#guest", "#card-disks", "#card-protection")).noneMatch(app::shows);
        for (DetailTab tab : own) {
            app.showTab(tab);
            new Camera(app).settle();
            assertThat(app.text("#tabs")).doesNotContainIgnoringCase("cannot be read");
        }
        app.showTab(DetailTab.HARDWARE);
        app.awaitText("#hardware", "Init program /bin/sh");
        assertThat(app.text("#hardware")).doesNotContain("Firmware", "Boot");
        assertThat(App.onFx(() -> Offered.actions(label -> {}).stream()
                        .map(Offered.Action::id)
                        .toList()))
                .contains("menu-add-shared_folder", "menu-add-interface")
                .doesNotContain(
                        "menu-add-disk",
                        "menu-add-tpm",
                        "menu-add-graphics",
                        "menu-save",
                        "menu-reset",
                        "menu-migrate",
                        "menu-start-paused",
                        "menu-show-disks");
    }

    private static List<DetailTab> tabs(App app) {
        TabPane pane = app.find("#tabs");
        return App.onFx(() -> pane.getTabs().stream()
                .map(tab -> (DetailTab) tab.getUserData())
                .toList());
    }
}
