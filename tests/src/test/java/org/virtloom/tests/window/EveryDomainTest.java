package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.operation.edit.EditMachine;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Corpus;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Lab;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.detail.DetailTab;

/** Whatever a domain holds, every tab opens, every device is listed, and an edit touches nothing else. */
@Tag("editing")
class EveryDomainTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @MethodSource
    void hostFiles(Path file) {
        checkEveryMachine("test://" + file);
    }

    static Stream<Path> hostFiles() {
        return Stream.concat(
                Stream.of(Lab.PROJECT.resolve("tests/src/test/resources/every-state.xml")),
                Corpus.files("nodes").stream().filter(file -> !file.endsWith("empty.xml")));
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void domainFiles() throws IOException, InputException {
        XmlElement node = XmlParser.newElement("node");
        node.addCopy(XmlParser.parse(DomainSamples.diskless("ours", UUID.randomUUID())
                .replace("<devices>", "<devices><hoverboard colour='pink'/>")));
        for (Path file : Corpus.files("domains")) {
            // Some files hold an installation's two documents, and many share one name and UUID.
            String documents = Files.readString(file).replaceAll("<\\?xml.*?\\?>", "");
            for (XmlElement domain :
                    XmlParser.parse("<all>" + documents + "</all>").children("domain")) {
                domain.removeChildren("uuid");
                DomainSetting.NAME.write(
                        domain, file.getFileName() + "-" + node.children().size());
                node.addCopy(domain);
            }
        }
        checkEveryMachine("test://" + Files.writeString(home.resolve("all.xml"), node.toXml()));
    }

    @Test
    void theGridPinsOnAHostWith2048Cpus() throws IOException {
        Path file = Files.writeString(
                home.resolve("big.xml"),
                DomainSamples.fleet(1)
                        .replace(
                                "<node>",
                                "<node><cpu><nodes>8</nodes><sockets>4</sockets><cores>32</cores><threads>2</threads></cpu>"));
        try (App app = App.start(home, false, "test://" + file, "vm-0", DetailTab.OVERVIEW)) {
            app.click("#show-more");
            app.click("#edit-pins");
            app.fill("#pin-text", "2048");
            app.awaitText(".field-remark", "This host has CPUs 0 to 2047");
            app.fill("#pin-text", "0-3,^2,2047");
            Node grid = app.find("#pin-grid");
            Point2D first = App.onFx(() -> grid.localToScreen(5, 5));
            app.robot.clickOn(first);
            app.awaitText("#pin-text", "1,3,2047");
            app.submit("Applied to the running machine and");
            app.awaitText("#card-pins", "vCPU 0 1,3,2047");
        }
    }

    @Test
    void theDemoPlugsAHostDeviceAndGuardsAnImageInUse() {
        try (App app = App.start(home, true, null, "web-1", DetailTab.HARDWARE)) {
            app.click("#add-device");
            app.click("#menu-add-pci_device");
            app.choose("#field-host-device", "0000:3b:00.0");
            app.submit("Applied to the running machine and");
            app.selectRow("#hardware", "hostdev 0000:3b:00.0");
            app.click("#tab-disks");
            app.click("#add-disk");
            app.choose("#field-origin", "An existing volume");
            app.fill("#field-volume", "default/mail.qcow2");
            app.awaitText(".field-remark", "mail already uses this image");
            app.choose("#field-origin", "A network disk");
            app.fill("#field-server", "store.invalid");
            app.fill("#field-export", "data");
            app.submit("Add a disk");
            app.awaitText("#disks", "nbd://store.invalid/data");
        }
    }

    private void checkEveryMachine(String uri) {
        try (App app = App.connectedTo(home, uri)) {
            List<String> names = app.machines();
            assertThat(names).isNotEmpty();
            TableView<MachineViewModel> machines = app.find("#machines");
            for (MachineViewModel machine : App.onFx(() -> List.copyOf(machines.getItems()))) {
                app.robot.interact(() -> machines.getSelectionModel()
                        .clearAndSelect(machines.getItems().indexOf(machine)));
                HostQuery<Documents> read = driver -> new Editing(driver).read(machine.domain(), true);
                Documents before =
                        App.onFx(() -> machine.connection().read(read)).join();
                for (DetailTab tab : DetailTab.values()) {
                    app.showTab(tab);
                    if (tab == DetailTab.HARDWARE) {
                        TableView<String> devices = app.find("#hardware");
                        int expected = before.both()
                                .get(0)
                                .child("devices")
                                .map(all -> all.children().size())
                                .orElse(0);
                        eventually(() -> assertThat(App.onFx(() -> devicesIn(devices)))
                                .as(machine.name())
                                .isEqualTo(expected));
                    }
                }
                EditPlan.Recipe title = documents ->
                        EditPlan.of(documents, Scope.BOTH, domain -> DomainSetting.TITLE.write(domain, "a&b <i>"));
                assertThat(new EditMachine(machine.connection(), machine.domain(), Text.NONE, before, title)
                                .run(Accepted.NONE)
                                .outcome()
                                .join()
                                .kind())
                        .isEqualTo(Outcome.Kind.SUCCEEDED);
                assertThat(before.differenceTo(
                                        App.onFx(() -> machine.connection().read(read))
                                                .join())
                                .lines()
                                .filter(line -> line.matches("[+-].*")))
                        .as(machine.name())
                        .contains("+  <title>a&amp;b &lt;i&gt;</title>")
                        .allMatch(line -> line.contains("<title>"));
            }
        }
    }

    /** Unfolds the controllers first. Only the keys of devices are numbered. */
    private static long devicesIn(TableView<String> list) {
        if (list.getItems().contains("controllers")) {
            list.getSelectionModel().select("controllers");
            list.fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.RIGHT, false, false, false, false));
        }
        return list.getItems().stream().filter(key -> key.contains("#")).count();
    }
}
