package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Waits;
import org.virtloom.tests.operation.TestHost;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.plans.PlanFiles;
import org.virtloom.ui.plans.PlanScope;

/** Plans in the window, on the built-in driver. */
@Tag("plans")
class BackupPlansTest {
    @TempDir
    Path home;

    @Test
    void aPlanIsMadeRunAndDeletedAndItsProblemsAreShown() throws IOException, InputException {
        PlanFiles files = new PlanFiles(AppFolders.of(Drivers.environment(home, Map.of())));
        try (App app = open()) {
            app.runMenuItem("backup-plans");
            app.click("#new-plan");
            app.fill("#field-name", "Nightly");
            app.fill("#field-folder", "images");
            app.fill("#field-time", "25:00");
            assertThat(app.isEnabled("#submit")).isFalse();
            app.fill("#field-time", "3:15");
            app.submit();
            app.awaitText("#plans", "Nightly", "Every day at 03:15", "It has not run yet.");
            app.click("#preview-plan");
            app.awaitText("#plan-forecast", "Make a full backup in /images", "bare has no disk");
            closeSheet(app, "#plan-forecast");
            closeSheet(app, "#plans");
            app.runMenuItem("page-dashboard");
            app.awaitText("#concerns", "web-1", "Never backed up");

            app.runMenuItem("backup-plans");
            app.click("#run-plan");
            app.awaitText("#plans", "1 failed, 2 done.", "bare has no disk");
            closeSheet(app, "#plans");
            eventually(() -> assertThat(app.text("#concerns"))
                    .contains("The plan Nightly failed for bare")
                    .doesNotContain("Never"));

            app.click("#show-concern");
            app.click("#edit-plan");
            app.choose("#field-scope", "All that match");
            app.fill("#field-search", "name:web");
            app.submit();
            app.click("#run-plan");
            app.awaitText("#plans", "Done for 2 machines.");
            app.awaitText("#concerns", Messages.get("fleet.concern.none"));
            app.click("#pause-plan");
            app.awaitText("#plans", "Paused");
            assertThat(files.plans())
                    .singleElement()
                    .matches(plan -> plan.paused() && plan.machines().equals(new Plan.Search("name:web")));

            app.click("#delete-plan");
            app.click("#confirm");
            eventually(() -> assertThat(app.shows("No backup plans")).isTrue());
            assertThat(files.plans()).isEmpty();
        }
    }

    @Test
    void aSelectionIsBackedUpAndTheTableShowsWhen() throws IOException {
        try (App app = open()) {
            app.select("bare");
            app.robot.push(KeyCode.CONTROL, KeyCode.A);
            app.runMenuItem("bulk-backup");
            app.fill("#field-folder", "/images");
            app.click("#bulk-start");
            app.awaitText("#bulk-standing", "2 done, 1 failed");
            closeSheet(app, "#bulk-rows");
            app.runMenuItem("details");

            eventually(() -> assertThat(app.rows("#machines"))
                    .satisfiesExactly(
                            bare -> assertThat(bare).contains("Never"),
                            first -> assertThat(first).containsPattern("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d"),
                            second -> assertThat(second).doesNotContain("Never")));
        }
    }

    @Test
    void aMigratedMachineKeepsTheTimeOfItsLastBackup() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-2");
            app.showTab(DetailTab.BACKUPS);
            app.click("#back-up");
            BackupSteps.start(app, "Pass");
            MachineViewModel before = JobSteps.machine(app, "web-2");
            Waits.await()
                    .until(() -> App.onFx(
                            () -> before.host().lastBackups().of(before).isPresent()));

            assertThat(new MigrationSteps(app)
                            .toOptions("web-2", "borealis")
                            .start()
                            .outcome())
                    .contains("is now on borealis");

            eventually(() -> {
                MachineViewModel moved = JobSteps.machine(app, "web-2");
                assertThat(App.onFx(() -> moved.host().name())).isEqualTo("borealis");
                assertThat(App.onFx(() -> moved.host().lastBackups().of(moved))).isPresent();
            });
        }
    }

    @Test
    void aPlanLeavesOutTheMachineOfATestRestore() throws IOException {
        String domain =
                "<domain type='test'><name>%s</name><uuid>%s-0000-4000-8000-000000000000</uuid><memory>65536</memory></domain>";
        Path file = Files.writeString(
                home.resolve("host.xml"),
                "<node>" + domain.formatted("web", "11111111")
                        + domain.formatted("web-restore-test-22222222", "22222222") + "</node>");
        try (App app = App.connectedTo(home, "test://" + file)) {
            eventually(() -> assertThat(app.machines()).hasSize(2));
            MachineViewModel web = JobSteps.machine(app, "web");
            assertThat(App.onFx(() -> PlanScope.among(web.host().machines(), new Plan.Search("name:web"))))
                    .containsExactly(web);
        }
    }

    private App open() throws IOException {
        String domain = "<domain type='test'><name>%s</name><memory>65536</memory><devices>%s</devices></domain>";
        Path file = Files.writeString(
                home.resolve("host.xml"),
                "<node><pool type='dir'><name>images</name><capacity unit='GiB'>90</capacity><target><path>/images</path></target>"
                        + Stream.of("web-1", "web-2")
                                .map(
                                        "<volume><name>%s.qcow2</name><capacity>1048576</capacity><target><format type='qcow2'/></target></volume>"
                                                ::formatted)
                                .collect(Collectors.joining())
                        + "</pool>" + domain.formatted("bare", "")
                        + domain.formatted("web-1", TestHost.disk("/images/web-1.qcow2", "vda"))
                        + domain.formatted("web-2", TestHost.disk("/images/web-2.qcow2", "vda")) + "</node>");
        App app = App.connectedTo(home, "test://" + file);
        eventually(() -> assertThat(app.machines()).hasSize(3));
        return app;
    }

    private static void closeSheet(App app, String content) {
        app.click("Close");
        Waits.await().until(() -> !app.shows(content));
    }
}
