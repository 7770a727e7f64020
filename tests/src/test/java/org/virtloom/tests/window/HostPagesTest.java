package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeTableView;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.storage.PoolType;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Corpus;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.app.Opening;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.machine.detail.DetailTab;

/** A host's pages. What would change a real host itself runs on the built-in driver only. */
@Tag("host")
@Tag("slow")
class HostPagesTest {
    @TempDir
    Path home;

    @Test
    void suspendingNamesTheRunningMachines() {
        try (App app = App.opening(home, "test:///default", Opening.HOST_SUMMARY, null)) {
            app.awaitText("#host-committed", "1 of 1 running", "2 of 16");
            app.awaitText("#host-processors", "Cell 1", "CPUs 8-15", "Huge pages of 2 MiB");
            app.awaitText("#host-cpu", "In use");
            app.click("#suspend-host");
            app.awaitText(".dialog-pane", "1 running machine will be suspended with it");
            app.fill("#field-minutes", "0");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-minutes", "5");
            app.choose("#field-target", "Both");
            app.submit("It is suspended until");
            assertThat(App.onFx(() -> app.services().jobs().all().get(0).virsh().toString()))
                    .contains("nodesuspend hybrid 300");
        }
    }

    @Test
    void aPoolsSourceIsFound() {
        try (App app = App.connectedTo(home, "test:///default")) {
            HostSteps steps = new HostSteps(app);
            steps.open(HostPage.STORAGE);
            app.click("#new-pool");
            app.fill("#field-name", "shared");
            app.choose("#field-type", Messages.of("storage.kind", PoolType.NETFS));
            app.fill("#field-server", "store.invalid");
            app.click("#find-export");
            app.awaitText("#field-export", "/export/images");
            app.submit("Created");
            steps.awaitRow("#pools", "shared", "netfs", "store.invalid", "Running");
        }
    }

    @Test
    void aDeviceIsDetachedAndReattached() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            new HostSteps(app).open(HostPage.DEVICES);
            app.click("usb_1_4");
            assertThat(app.isEnabled("#detach-device")).isFalse();
            app.click("By IOMMU group");
            app.awaitText("#node-devices", "IOMMU group 17");
            app.click("pci_0000_3b_00_0");
            app.click("#detach-device");
            app.awaitText(".dialog-pane", "The host will lose: eno1");
            app.click("#confirm");
            app.find("vfio-pci (detached)");
            app.click("#reattach-device");
            app.find("ice");
            app.click("By connection");
            app.fill("#node-devices-filter", "dongle");
            Waits.eventually(() -> assertThat(app.text("#node-devices"))
                    .contains("USB controller", "dongle")
                    .doesNotContain("network card"));
        }
    }

    @Test
    void interfacesAndBindingsAreEditedAsXml() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            HostSteps steps = new HostSteps(app);
            steps.open(HostPage.INTERFACES);
            app.click("#define-interface");
            app.submit("Defined");
            steps.select("#host-interfaces", "br0");
            app.click("#interface-xml");
            app.setCode(
                    "#field-xml",
                    app.code("#field-xml").replace("<dhcp/>", "<ip address='198.51.100.7' prefix='24'/>"));
            app.submit("Saved");
            app.click("#start-interface");
            steps.awaitRow("#host-interfaces", "br0", "Running", "198.51.100.7/24");
            for (String action : List.of("#stop-interface", "#delete-interface")) {
                app.click(action);
                app.click("#confirm");
            }
            steps.awaitNoRow("#host-interfaces", "br0");

            steps.open(HostPage.FILTERS);
            app.click("#define-binding");
            app.setCode("#field-xml", app.code("#field-xml").replace("clean-traffic", "no-smtp"));
            app.submit("Defined");
            steps.select("#bindings", "vnet0");
            app.click("#binding-xml");
            app.setCode("#field-xml", app.code("#field-xml").replace("vnet0", "vnet1"));
            app.submit("Saved");
            Waits.eventually(() -> assertThat(steps.firstColumn("#bindings")).containsExactly("vnet1"));
        }
    }

    @Test
    @LabTest
    void aRealHostIsDescribedAsVirshDoes(LabHost host) {
        try (App app = App.opening(home, host.uri(), Opening.HOST_SUMMARY, null)) {
            app.awaitText(
                    "#host-about",
                    host.virsh("hostname"),
                    host.virsh("version").replaceFirst("(?s).*Running hypervisor: (QEMU [\\d.]+).*", "$1"));
            app.awaitText(
                    "#host-processors",
                    "Cell 0",
                    host.virsh("nodeinfo").replaceFirst("(?s).*?CPU\\(s\\): +(\\d+).*", "$1 thread"));
            assertThat(app.text("#host-processors")).containsPattern("iB of [\\d.]+ .iB free");
            app.awaitText("#host-memory", "In use", "Total");
            String capabilities = host.virsh("capabilities");
            app.awaitText("#readiness", capabilities.contains("type='kvm'") ? "KVM runs" : "KVM is not available");
            assertThat(app.isEnabled("#suspend-host")).isEqualTo(capabilities.contains("<suspend_"));
        }
    }

    /** libvirt's own test driver reads the files too, and says what there must be. */
    @Test
    @LabTest
    void everyObjectOfAHostFileIsShown(@Lab.Installed LabHost host) throws IOException {
        // Newer daemons refuse some of these files, which name storage that libvirt has dropped.
        List<Path> files = new ArrayList<>(Corpus.files("nodes"));
        files.add(Lab.PROJECT.resolve("assets/src/main/resources/org/virtloom/assets/hosts/default.xml"));
        for (Path file : files) {
            String theirs = host.testDriverUri(
                    host.write("shown.xml", Files.readString(file)).toString());
            for (String uri : List.of(theirs, "test://" + file)) {
                try (App app = App.connectedTo(home, uri)) {
                    visit(app, HostPage.STORAGE, "#pools", names(theirs, "pool-list", "--all", "--name"));
                    visit(app, HostPage.NETWORKS, "#networks", names(theirs, "net-list", "--all", "--name"));
                    visit(
                            app,
                            HostPage.INTERFACES,
                            "#host-interfaces",
                            names(theirs, "iface-list", "--all").stream()
                                    .map(row -> row.replaceFirst(" .*", ""))
                                    .toList());
                    new HostSteps(app).open(HostPage.DEVICES);
                    TreeTableView<?> tree = app.find("#node-devices");
                    int devices = XmlParser.parseTrusted(Files.readString(file))
                            .children("device")
                            .size();
                    Waits.eventually(() ->
                            assertThat(App.onFx(tree::getExpandedItemCount)).isEqualTo(devices));
                    new HostSteps(app).open(HostPage.SUMMARY);
                    app.awaitText("#host-about", "libvirt");
                }
            }
        }
    }

    private static void visit(App app, HostPage page, String table, List<String> names) {
        HostSteps steps = new HostSteps(app);
        steps.open(page);
        Waits.eventually(() -> assertThat(steps.firstColumn(table)).containsExactlyInAnyOrderElementsOf(names));
        TableView<?> rows = app.find(table);
        for (int row = 0; row < names.size(); row++) {
            int index = row;
            App.onFx(() -> {
                rows.getSelectionModel().select(index);
                return index;
            });
            Waits.eventually(() -> assertThat(app.text(".root")).doesNotContain("Reading ", "Could not"));
        }
    }

    private static List<String> names(String uri, String... command) {
        return Commands.output(Stream.concat(Stream.of("virsh", "-q", "-c", uri), Stream.of(command))
                        .toArray(String[]::new))
                .lines()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
