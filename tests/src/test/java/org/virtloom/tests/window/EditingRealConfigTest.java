package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.TextDiff;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;

/** Changes made in the window to a real daemon's saved configuration. */
@LabTest
@Tag("editing")
class EditingRealConfigTest {
    private final UUID uuid = UUID.randomUUID();
    private final LabHost host;

    @TempDir
    Path home;

    EditingRealConfigTest(LabHost host) {
        this.host = host;
    }

    @BeforeEach
    void define() {
        host.define(DomainSamples.diskless("edited", uuid)
                .replace("<features>", "<metadata><x:mine xmlns:x='urn:x'>a &amp; b</x:mine></metadata><features>"));
    }

    @AfterEach
    void discard() {
        host.discard(uuid);
    }

    @Test
    void anEditChangesNothingElseAndNoticesVirshEdit() {
        String before = saved();
        try (App app = open(DetailTab.OVERVIEW)) {
            app.click("#edit-identity");
            app.fill("#field-title", "a&b <i>");
            app.click("#show-diff");
            eventually(() -> assertThat(app.code("#edit-diff")).contains("+  <title>a&amp;b &lt;i&gt;</title>"));
            app.submit("Applied to the saved configuration");
            assertThat(TextDiff.changedLines(before, saved())).containsExactly("+  <title>a&amp;b &lt;i&gt;</title>");
            assertThat(saved()).contains("passwd='a&amp;b&lt;&quot;c'");

            app.click("#edit-identity");
            app.fill("#field-name", "größe 日本");
            virshEdit("s/32768/65536/");
            app.click("#submit");
            app.awaitText("#form-problem", "Someone else changed this machine");
            assertThat(saved()).contains("<name>edited</name>");
            app.submit("Identity");
            assertThat(saved()).contains("<name>größe 日本</name>", "65536</memory>");
            eventually(() ->
                    assertThat(app.windowTitles()).singleElement().asString().startsWith("größe 日本"));
        }
    }

    @Test
    void theXmlTabValidatesShowsTheLineAndNeverOverwritesOthers() {
        try (App app = open(DetailTab.XML)) {
            eventually(() -> assertThat(app.code("#xml").strip()).isEqualTo(saved()));
            String original = app.code("#xml");
            app.fill("#xml-search", "MEMORY");
            app.awaitText("#xml-matches", "4 matches");
            app.setCode("#xml", original.replace("<acpi/>", "<acpi/><wings/>"));
            app.click("#apply-xml");
            app.click("#submit");
            app.awaitText(
                    "#xml-problem",
                    "line "
                            + original.substring(0, original.indexOf("<acpi/>"))
                                    .lines()
                                    .count() + ": ",
                    "failed to validate");
            app.find("#xml .error-line");

            app.setCode("#xml", original.replace("<acpi/>", "<acpi/><apic/>"));
            virshEdit("s/32768/65536/");
            app.click("#apply-xml");
            app.click("#submit");
            app.awaitText("#xml-problem", "Someone else changed");
            assertThat(saved()).contains("65536").doesNotContain("<apic/>");
            app.click("#apply-xml");
            eventually(
                    () -> assertThat(app.code("#edit-diff")).contains("-  <memory unit='KiB'>65536", "+    <apic/>"));
            app.submit("Applied to the saved configuration");
            assertThat(saved()).contains("<apic/>");
        }
    }

    @Test
    @Tag("devices")
    void libvirtAcceptsEachKindThatTheFormsMake() {
        try (App app = open(DetailTab.HARDWARE)) {
            for (String kind : List.of(
                    "graphics",
                    "sound",
                    "input",
                    "serial",
                    "channel",
                    "shared_folder",
                    "rng",
                    "watchdog",
                    "vsock",
                    "controller",
                    "video",
                    "other")) {
                app.click("#add-device");
                app.click("#menu-add-" + kind);
                switch (kind) {
                    case "graphics" -> app.choose("#field-display-type", "SPICE");
                    case "video" -> app.choose("#field-video-model", "VirtIO");
                    case "other" -> app.setCode("#field-device-xml", "<parallel type='null'/>");
                    case "shared_folder" -> {
                        app.fill("#field-host-folder", "/srv/a&b");
                        app.fill("#field-mount-tag", "share");
                    }
                    default -> {}
                }
                app.submit("Applied to the saved configuration");
            }
            assertThat(saved())
                    .contains(
                            "type='spice'",
                            "<sound",
                            "type='tablet'",
                            "<serial",
                            "guest_agent",
                            "/srv/a&amp;b",
                            "<rng",
                            "<watchdog",
                            "<vsock",
                            "virtio-scsi",
                            "<model type='virtio'",
                            "<parallel");

            app.selectRow("#hardware", "watchdog");
            app.click("#edit-device");
            app.choose("#field-watchdog-action", "Pause");
            app.submit("Watchdog");
            app.selectRow("#hardware", "parallel");
            app.click("#edit-device");
            app.setCode("#field-device-xml", "<parallel type='pty'/>");
            app.submit("Parallel port");
            app.selectRow("#hardware", "input mouse");
            app.click("#remove-device");
            app.submit("libvirt adds back devices");
            app.selectRow("#hardware", "serial");
            app.click("#remove-device");
            app.submit("Remove Serial port");
            assertThat(saved())
                    .contains("action='pause'", "<parallel type='pty'")
                    .doesNotContain("<serial", "<console");
        }
    }

    @Test
    void bootKernelTopologyAndTuningReachTheSavedConfiguration() {
        host.virsh("attach-interface", uuid.toString(), "network", "default", "--config");
        String commandLine = "a-b=\"x  y\"   a_b <&>";
        try (App app = open(DetailTab.OVERVIEW)) {
            app.click("#tab-hardware");
            app.selectRow("#hardware", "boot");
            app.click("#edit-boot");
            app.click("#boot-0");
            app.click("#field-boot-menu");
            app.submit("Boot");
            app.click("#edit-kernel");
            app.fill("#field-kernel", "/boot/vmlinuz");
            app.fill("#field-command-line", commandLine);
            app.awaitText("#kernel-parameters", "a-b = x  y (repeated) a_b (repeated) <&>");
            app.submit("Direct kernel boot");
            app.selectRow("#hardware", "processor");
            app.click("#edit-cpu");
            app.fill("#field-maximum-vcpus", "4");
            app.fill("#field-sockets", "1");
            app.awaitText(".field-remark", "must equal the maximum");
            app.fill("#field-cores", "2");
            app.fill("#field-threads", "2");
            app.choose("#field-cpu-mode", "Specific model");
            app.fill("#field-cpu-model", "qemu64");
            app.submit("CPU");
            app.click("#tab-overview");
            app.click("#show-more");
            app.click("#edit-events");
            app.choose("#field-on-crash", "Restart");
            app.submit("When the guest stops");
            app.click("#edit-limits");
            app.fill("#field-soft-limit", "1.5");
            app.fill("#field-numa-nodes", "0");
            app.submit("Shares and limits");
            app.click("#edit-perf");
            app.click("#field-page-faults");
            app.submit("Performance counters");
        }
        assertThat(saved())
                .contains(
                        "<boot order='1'/>",
                        "<bootmenu enable='yes'/>",
                        "a_b &lt;&amp;&gt;</cmdline>",
                        "current='1'>4</vcpu>",
                        "cores='2' threads='2'",
                        "qemu64</model>",
                        "<on_crash>restart",
                        "1536</soft_limit>",
                        "nodeset='0'",
                        "name='page_faults' enabled='yes'");
        assertThat(DomainSetting.COMMAND_LINE.read(XmlParser.parseTrusted(saved())))
                .isEqualTo(commandLine);
    }

    @Test
    @Tag("disks")
    void aDiskOfAMachineThatIsOffShowsItsChainAndGrows() {
        Path pool = host.folder().resolve("chain");
        host.virsh("pool-create-as", "chain", "dir", "--target", pool.toString(), "--build");
        host.virsh("vol-create-as", "chain", "base", "64M", "--format", "qcow2");
        host.virsh(
                "vol-create-as",
                "chain",
                "top",
                "64M",
                "--format",
                "qcow2",
                "--backing-vol",
                "base",
                "--backing-vol-format",
                "qcow2");
        try (App app = open(DetailTab.DISKS)) {
            app.click("#add-disk");
            app.choose("#field-origin", "An existing volume");
            new HostSteps(app).pick("chain", "top");
            app.awaitText("#field-format", "qcow2");
            app.submit("Applied to the saved configuration");
            app.awaitText("#disks-detail", "Backing chain: " + pool + "/top (qcow2)  →  " + pool + "/base (qcow2)");
            app.click("#edit-device");
            app.choose("#field-cache", "writeback");
            app.fill("#field-serial-number", "data-1");
            app.submit("Disk vda");
            app.click("#grow");
            app.fill("#field-size", "1");
            app.submit("size is now 1 GiB");
            assertThat(host.virsh("vol-info", "top", "--pool", "chain", "--bytes"))
                    .contains("1073741824");
            assertThat(saved()).contains("type='qcow2' cache='writeback'", "<serial>data-1</serial>");
            app.awaitText("#disks", "1 GiB");
        } finally {
            host.virsh("pool-destroy", "chain");
        }
    }

    private void virshEdit(String script) {
        Commands.output(
                host.asOwner(List.of("EDITOR=sed -i " + script, "virsh", "-c", host.uri(), "edit", uuid.toString())));
    }

    private String saved() {
        return host.virsh("dumpxml", uuid.toString(), "--inactive", "--security-info");
    }

    private App open(DetailTab tab) {
        return App.start(home, false, host.uri(), uuid.toString(), tab);
    }
}
