package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.detail.DetailTab;

/** The wizard and the plan on simulated hosts, which can be made to stall or to refuse a phase. */
@Tag("migration")
@Tag("slow")
class MigrationTest {
    private static final String STALL = "<sim:fail job='migrate-stall' at='10'/>";

    @TempDir
    Path home;

    @Test
    void movesBetweenDemoHostsAndTheSelectionFollows() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            MigrationSteps wizard = new MigrationSteps(app);
            assertThat(wizard.toOptions("cache-1", "borealis").start().outcome())
                    .contains("cache-1 is now on borealis", "paused for 42 ms");
            Waits.eventually(() -> assertThat(app.text("#machines .table-row-cell:selected"))
                    .contains("cache-1", "borealis", "Running"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"post-copy", "pause-to-finish"})
    void oneThatDoesNotConvergeSaysSoAndCanBeFinished(String remedy) throws IOException {
        try (App app = open(JobSteps.domain("busy", "", STALL))) {
            MigrationSteps wizard = new MigrationSteps(app)
                    .toOptions("busy", "west")
                    .tick("post-copy")
                    .start();
            app.awaitText("#not-converging", "may never finish");
            app.click("#" + remedy);
            assertThat(wizard.outcome()).contains("busy is now on west");
            Waits.eventually(() ->
                    assertThat(app.rows("#machines")).singleElement().asString().contains("Running"));
        }
    }

    @Test
    void theOnlyHostNeedsNoSelectingForMaintenance() {
        try (App app = App.connectedTo(home, "test:///default")) {
            app.select("test");
            app.runMenuItem("page-dashboard");
            app.runMenuItem("evacuate");
            assertThat(app.shows("#migrate-all")).isTrue();
        }
    }

    @Test
    void goesOnInTheDrawerAndWarnsBeforeQuitting() throws IOException {
        try (App app = open(JobSteps.domain("busy", "", STALL))) {
            new MigrationSteps(app).toOptions("busy", "west").start();
            app.find("#migration-progress");
            app.robot.type(KeyCode.ESCAPE);
            Waits.await().until(() -> !app.shows("#migration-progress"));
            JobSteps.awaitJob(app, 1, "RUNNING", "Not converging");
            app.menu("file", "quit");
            app.awaitText(".dialog-pane", "Quitting will interrupt that");
            app.click("#cancel");
            app.click("#job-summary");
            app.click("#show-migration");
            app.click("#migration-progress #cancel-migration");
            app.awaitText("#migration-outcome", "busy stayed on east");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"migrate-prepare", "migrate", "migrate-finish"})
    void aRefusedPhaseLeavesTheGuestRunningAtHome(String phase) throws IOException {
        try (App app =
                open(JobSteps.domain("web", "", "<sim:fail job='%s' at='5'>out of luck</sim:fail>".formatted(phase)))) {
            assertThat(new MigrationSteps(app).toOptions("web", "west").start().outcome())
                    .contains("web stayed on east", "Out of luck");
            Waits.eventually(() ->
                    assertThat(app.rows("#machines")).singleElement().asString().contains("web", "Running"));
            assertThat(App.onFx(() ->
                            app.services().fleet().host("west").orElseThrow().machines()))
                    .isEmpty();
        }
    }

    @Test
    void oneFailureAmongTheSelectedDoesNotStopTheRest() throws IOException {
        try (App app = open(
                JobSteps.domain("a", "", "<sim:fail job='migrate-prepare'>no room</sim:fail>"),
                JobSteps.domain("b", "", ""),
                JobSteps.domain("c", "", ""),
                JobSteps.domain("left-alone", "", ""))) {
            app.select("a");
            app.robot.press(KeyCode.SHIFT).type(KeyCode.DOWN, 2).release(KeyCode.SHIFT);
            app.click("#migrate");
            app.awaitText("#batch-standing", "3 of 3 machines will move");
            app.click("#migrate-all");
            app.awaitText("#batch-standing", "2 of 3 moved", "Check these: a");
            assertThat(app.rows("#migration-plan").get(0)).contains("No room");
            Waits.eventually(() -> assertThat(
                            App.onFx(() -> app.services().fleet().host("west").orElseThrow().machines().stream()
                                    .map(MachineViewModel::name)
                                    .toList()))
                    .containsExactlyInAnyOrder("b", "c"));
        }
    }

    private App open(String... domains) throws IOException {
        App app = MigrationSteps.onTwoHosts(home, host("east", String.join("", domains)), host("west", ""));
        new MigrationSteps(app).connect("west");
        return app;
    }

    private String host(String name, String domains) throws IOException {
        return "test://"
                + Files.writeString(
                        home.resolve(name + ".xml"), "<node xmlns:sim='urn:virtloom:simulator'>" + domains + "</node>");
    }

    @Test
    void maintenanceAcceptsWarningsRowByRowSaysWhatStaysAndTriesAgain() throws IOException {
        String usb =
                "<hostdev mode='subsystem' type='usb'><source><vendor id='0x1'/><product id='0x2'/></source></hostdev>";
        try (App app = open(JobSteps.domain("a", usb, ""), JobSteps.domain("b", usb, ""))) {
            app.select("a");
            app.menu("host", "evacuate");
            app.awaitText("#batch-standing", "Accept the warnings");
            app.click("#accept-1");
            app.awaitText("#batch-standing", "1 of 2 machines will move");
            app.click("#migrate-all");
            app.awaitText("#batch-standing", "1 of 2 moved", "east is not empty. Still running there: a.");

            app.click("#retry-plan");
            app.awaitText("#batch-standing", "Accept the warnings");
            app.click("#accept-all");
            app.click("#migrate-all");

            app.awaitText("#batch-standing", "1 of 1 moved", "east is empty");
        }
    }
}
