package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.api.guest.Addresses;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.DomainBlockCommit;
import org.virtloom.connection.calls.DomainRename;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.activity.ActivityViewModel;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.fleet.table.MachineTableViewModel;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.Services;

/** Searching, arranging and handling many machines, on simulated hosts. */
@Tag("fleet")
class FleetTest {
    @TempDir
    Path home;

    @Test
    void searchesByEachKindOfFactAndRemembersASearch() throws IOException {
        try (App app = open()) {
            Map.of(
                            "WEB-1",
                            List.of("web-10"),
                            "shop",
                            List.of("web-2"),
                            "00:aa",
                            List.of("db"),
                            "/images/db",
                            List.of("db"),
                            "tag:prod",
                            List.of("db", "web-2"),
                            "tag:prod -name:db",
                            List.of("web-2"),
                            "state:off",
                            List.of("=old"),
                            "state:running host:test tag:pro",
                            List.of("db", "web-2", "web-10"))
                    .forEach((text, found) -> {
                        app.fill("#search", text);
                        eventually(
                                () -> assertThat(app.machines()).as(text).containsExactlyInAnyOrderElementsOf(found));
                    });
            app.fill("#search", "nothing such");
            app.awaitText("#machines", "No machine matches");
            app.fill("#search", "tag:prod");
            app.click("#searches");
            app.click("#menu-save-search");
            app.fill("#field-name", "Production");
            app.submit();
        }
        try (App app = open()) {
            palette(app, "Production");
            app.awaitText("#search-standing", "2 of 4");
        }
    }

    @Test
    void findsAMachineByItsAddress() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            String address = JobSteps.behindItsBack(
                            app, "web-1", (driver, domain) -> new Addresses(driver).of(domain, true))
                    .join()
                    .get(0)
                    .address();
            app.fill("#search", address);
            eventually(() -> assertThat(app.machines()).contains("web-1").hasSizeLessThan(5));
        }
    }

    @Test
    void groupsColumnsAndOrderAreRemembered() throws IOException {
        try (App app = open()) {
            app.awaitText("#machines", "Tags");
            palette(app, "group by tag");
            eventually(() -> assertThat(app.machines())
                    .containsExactly("[eu]", "db", "[prod]", "db", "web-2", "[production]", "web-10", "[]", "=old"));
            TableView<?> table = app.find("#machines");
            app.robot.interact(() -> table.scrollTo(8));
            app.click("No tag");
            eventually(() -> assertThat(app.machines()).endsWith("[]"));
            palette(app, "group by state");
            palette(app, "columns uuid");
            palette(app, "columns network");
            app.click("#column-name");
            eventually(() -> assertThat(app.machines())
                    .containsExactly("[Running]", "web-10", "web-2", "db", "[Shut off]", "=old"));
            app.robot.interact(() -> FXCollections.rotate(table.getColumns(), 1));
            eventually(() -> assertThat(home.resolve(".config/virtloom/settings.json"))
                    .content()
                    .containsPattern("\\[\\s+\"uuid\""));
        }
        try (App app = open()) {
            eventually(() -> assertThat(app.machines())
                    .containsExactly("[Running]", "web-10", "web-2", "db", "[Shut off]", "=old"));
            TableView<?> table = app.find("#machines");
            assertThat(App.onFx(() -> table.getColumns().stream()
                            .map(TableColumn::getText)
                            .toList()))
                    .startsWith("UUID", "Name")
                    .doesNotContain("Network");
        }
    }

    @Test
    void rowsKeepTheirPlacesUnderThePointer() throws IOException {
        try (App app = open()) {
            palette(app, "sort by state");
            eventually(() -> assertThat(app.machines()).containsExactly("db", "web-2", "web-10", "=old"));
            app.select("web-10");
            JobSteps.behindItsBack(
                            app, "db", (driver, domain) -> new Lifecycle(driver).perform(LifecycleAction.PAUSE, domain))
                    .join();
            app.awaitText("#machines", "Paused");
            assertThat(app.machines()).startsWith("db");
            app.robot.moveTo(app.<Node>find("#search"));
            eventually(() -> assertThat(app.machines()).containsExactly("web-2", "web-10", "db", "=old"));
            assertThat(app.text("#detail-name")).isEqualTo("web-10");
        }
    }

    @Test
    void aRenamedMachineTakesItsNewPlace() throws IOException {
        try (App app = open()) {
            eventually(() -> assertThat(app.machines()).startsWith("=old"));
            app.robot.moveTo(app.<Node>find("#search"));
            JobSteps.behindItsBack(
                            app, "=old", (driver, domain) -> driver.call(new DomainRename(Refs.to(domain), "zebra")))
                    .join();
            eventually(() -> assertThat(app.machines()).hasSize(4).endsWith("zebra"));
        }
    }

    @Test
    void aBulkActionShowsAWrongValueAtItsFieldAndDoesNotStart() throws IOException {
        try (App app = open()) {
            selectAll(app, "db");
            app.click("#bulk-snapshot");
            app.fill("#field-name", "before/upgrade");
            app.awaitText(".dialog-pane .form", "contain a slash");
            assertThat(App.onFx(app.<Node>find("#bulk-start")::isDisabled)).isTrue();
            app.click("#cancel");

            app.runMenuItem("shut-down-in-order");
            app.fill("#field-limit", "soon");
            app.awaitText(".dialog-pane .form", "Enter a whole number of seconds");
        }
    }

    @Test
    void aBulkActionReportsEachMachineAndRetriesTheFailed() throws IOException {
        try (App app = open()) {
            selectAll(app, "db");
            app.click("#bulk-snapshot");
            app.click("#bulk-start");
            app.awaitText("#bulk-standing", "3 done, 1 failed");
            app.awaitText("#bulk-rows", "Disk on fire");
            app.click("#bulk-retry");
            app.awaitText("#bulk-standing", "4 done, 0 failed");
            app.click("#bulk-rows");
            app.robot.type(KeyCode.ESCAPE);
            Waits.await().until(() -> !app.shows("#bulk-rows"));

            app.click("#pause");
            app.awaitText("#bulk-standing", "applies to 3 of 4");
            app.awaitText("#bulk-rows", "Skipped: not running");
            app.click("#bulk-start");
            app.awaitText("#bulk-standing", "3 done, 0 failed, 1 skipped");
            app.click("#cancel");
            eventually(() -> assertThat(app.rows("#machines"))
                    .filteredOn(row -> row.contains("Paused"))
                    .hasSize(3));

            app.click("#tag");
            app.fill("#field-add-tags", "new & <shiny>");
            app.fill("#field-remove-tags", "prod");
            app.click("#bulk-start");
            app.awaitText("#hosts", "new & <shiny> 4", "production 1");
            assertThat(app.text("#hosts")).doesNotContain("prod ");
        }
    }

    @Test
    void thePaletteReachesMachinesMenusAndButtons() throws IOException {
        try (App app = open()) {
            palette(app, "shop");
            app.awaitText("#detail-name", "shop");
            palette(app, "pause");
            JobSteps.awaitJob(app, 1, "DONE Pause web-2");
            app.find("#edit-memory");
            palette(app, "memory edit");
            app.click("#cancel");
            app.menu("help", "shortcuts");
            app.awaitText("#shortcuts", "Command palette", "Ctrl+K");
        }
    }

    @Test
    void theOverviewSaysWhatNeedsAttention() throws IOException {
        Path file = Files.writeString(
                home.resolve("troubled.xml"),
                "<node xmlns:sim='urn:virtloom:simulator' xmlns:test='http://libvirt.org/schemas/domain/test/1.0'>"
                        + JobSteps.domain("broken", "", "<test:runstate>6</test:runstate>")
                        + JobSteps.domain("stuck", "", "<test:runstate>3</test:runstate><sim:reason>5</sim:reason>")
                        + JobSteps.domain(
                                "mover",
                                "<disk type='file' device='disk'><driver type='qcow2'/><source file='/images/a'/><target dev='vda'/><backingStore type='file'><format type='qcow2'/><source file='/images/b'/></backingStore></disk>",
                                "")
                        + "<pool type='dir'><name>full</name><capacity>1000000</capacity><allocation>990000</allocation><available>10000</available><target><path>/full</path></target></pool></node>");
        try (App app = App.connectedTo(home, "test://" + file)) {
            JobSteps.behindItsBack(
                            app,
                            "mover",
                            (driver, domain) -> driver.call(new DomainBlockCommit(
                                    Refs.to(domain), "vda", null, null, 0, BlockFlags.COMMIT_ACTIVE)))
                    .join();
            app.robot.interact(
                    () -> app.services().fleet().include("test:///absent.xml").connect());
            app.click("#page-dashboard");
            app.awaitText(
                    "#concerns",
                    "broken on",
                    "Crashed",
                    "stuck on",
                    "Paused",
                    "ready to switch over",
                    "pool full",
                    "absent.xml) is down");
            app.awaitText("#capacity", "3 of 3", "192 MiB");
            app.awaitText("#fleet-storage", "full", "99 %");
            app.awaitText("#busiest-cpu", "mover");
            app.robot.interact(app.<Button>find("#dismiss-all")::fire);
            app.awaitText("#concerns", "No problems");
            assertThat(app.shows(".problem-count")).isFalse();
            app.robot.interact(app.<CheckBox>find("#show-dismissed")::fire);
            app.robot.interact(app.<Button>find("#restore-concern")::fire);
            app.awaitText("#concerns", "broken on");
            app.awaitText(".problem-count", "1");
            app.robot.interact(app.<Button>find("#concerns #show-concern")::fire);
            app.awaitText("#detail-name", "broken");
        }
    }

    @Test
    void eventsAreFilteredAndExportedAsIsTheTable() throws IOException {
        try (App app = open()) {
            JobSteps.behindItsBack(
                            app,
                            "=old",
                            (driver, domain) -> new Lifecycle(driver).perform(LifecycleAction.START, domain))
                    .join();
            JobSteps.behindItsBack(
                            app,
                            "db",
                            (driver, domain) -> new Lifecycle(driver).perform(LifecycleAction.FORCE_OFF, domain))
                    .join();
            app.click("#page-activity");
            app.awaitText("#activity", "db Forced off", "=old Started", "Connected");
            app.fill("#activity-search", "forced");
            eventually(() -> assertThat(app.rows("#activity")).hasSize(1));

            // A headless window has no file chooser.
            Services services = app.services();
            CsvExport export = new CsvExport(
                    services.jobs(), (title, name, chosen) -> chosen.accept(home.resolve(name.split("-", -1)[0])));
            ObservableValue<Optional<HostViewModel>> allHosts = new SimpleObjectProperty<>(Optional.empty());
            app.robot.interact(() -> {
                new ActivityViewModel(services.fleet().activity(), allHosts, export, new SimpleBooleanProperty(true))
                        .export()
                        .run();
                new MachineTableViewModel(
                                services.fleet(),
                                allHosts,
                                new Selection(),
                                services.settings(),
                                services.jobs().ui())
                        .export(export)
                        .run();
            });
            eventually(() -> assertThat(home.resolve("activity"))
                    .content()
                    .contains("\"'=old\"", "\"Forced off\",\"\",,\"Elsewhere\",\"\"\r\n"));
            eventually(() -> assertThat(home.resolve("machines"))
                    .content()
                    .startsWith("\"Name\",\"Title\",\"State\"")
                    .contains("\"'=old\"", "\"web-2\",\"shop\"", "\"eu, prod\"", ",67108864,"));
        }
    }

    static void selectAll(App app, String first) {
        app.select(first);
        app.robot.push(KeyCode.CONTROL, KeyCode.A);
    }

    private static void palette(App app, String text) {
        app.menu("view", "palette");
        app.fill("#palette-text", text);
        app.robot.type(KeyCode.ENTER);
        Waits.await().alias(text).until(() -> !app.shows("#palette-text"));
    }

    private App open() throws IOException {
        String disk =
                "<disk type='file' device='disk'><driver type='qcow2'/><source file='/images/%s'/><target dev='vda'/></disk>";
        App app = JobSteps.simulate(
                home,
                JobSteps.domain("web-10", disk.formatted("a"), tags("production")),
                JobSteps.domain("web-2", disk.formatted("b"), "<title>shop</title>" + tags("prod")),
                JobSteps.domain(
                        "db",
                        disk.formatted("db") + "<interface type='user'><mac address='52:54:00:00:00:aa'/></interface>",
                        tags("prod", "eu") + "<sim:fail job='snapshot'>disk on fire</sim:fail>"),
                JobSteps.domain(
                        "=old",
                        disk.formatted("c"),
                        "<runstate xmlns='http://libvirt.org/schemas/domain/test/1.0'>5</runstate>"));
        app.awaitText("#machines", "shop");
        return app;
    }

    private static String tags(String... tags) {
        return "<metadata><tags xmlns='urn:virtloom:tags:1'><tag>" + String.join("</tag><tag>", tags)
                + "</tag></tags></metadata>";
    }
}
