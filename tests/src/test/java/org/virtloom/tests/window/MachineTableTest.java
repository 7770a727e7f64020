package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import java.util.List;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Lab;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.performance.ChartCard;

@Tag("lifecycle")
@Tag("slow")
class MachineTableTest {
    static final String HOST = "test://" + Lab.PROJECT.resolve("tests/src/test/resources/every-state.xml");

    @TempDir
    Path home;

    @Test
    void sortingKeepsTheSelection() {
        try (App app = App.connectedTo(home, HOST)) {
            eventually(() -> assertThat(app.machines())
                    .containsExactly("-dash", "a&b <i>", "asleep", "crashed", "fleeting", "größe 日本", "saved"));
            app.select("a&b <i>");
            app.click("#column-name");
            eventually(() -> assertThat(app.machines()).startsWith("saved").endsWith("-dash"));
            app.runMenuItem("details-below");
            app.click("#column-memory");
            eventually(() -> assertThat(app.machines()).endsWith("größe 日本"));
            assertThat(app.text("#detail-name")).isEqualTo("a&b <i>");
        }
    }

    @Test
    void onlyWhatTheStateAllowsIsEnabled() {
        try (App app = App.connectedTo(home, HOST)) {
            app.select("-dash");
            assertThat(List.of(app.isEnabled("#start"), app.isEnabled("#pause"), app.isEnabled("#shut-down")))
                    .containsExactly(true, false, false);
            app.select("a&b <i>");
            assertThat(List.of(app.isEnabled("#start"), app.isEnabled("#resume"), app.isEnabled("#shut-down")))
                    .containsExactly(false, true, false);
            app.select("fleeting");
            app.click("#more-power");
            app.awaitText("#menu-save", "no saved configuration");
        }
    }

    @Test
    void nothingIsDestroyedWithoutAYes() {
        try (App app = App.connectedTo(home, HOST)) {
            app.select("fleeting");
            app.menu("machine", "force-off");
            app.awaitText(".dialog-pane", "Force off fleeting", "will disappear when it is shut off");
            app.click("#cancel");
            assertThat(app.text("#job-summary")).isEqualTo("No jobs yet");
            app.menu("machine", "force-off");
            app.click("#confirm");
            eventually(() -> assertThat(app.machines()).doesNotContain("fleeting"));
            eventually(() -> assertThat(app.shows("#tabs")).isFalse());
        }
    }

    @Test
    @Tag("performance")
    void chartsShowOneDeviceAndTheValueUnderThePointer() {
        try (App app = App.start(home, false, HOST, "00000000-0000-4000-8000-000000000001", DetailTab.PERFORMANCE)) {
            app.awaitText("#chart-disk_bytes", "Read", "/s");
            assertThat(app.windowTitles()).containsExactly("größe 日本 on test (every-state.xml) – Virtloom");
            ChartCard disks = app.find("#chart-disk_bytes");
            double total = App.onFx(() -> disks.dataset().getYValue(0, 1));
            double sum = 0;
            for (String disk : List.of("vda", "vdb")) {
                app.choose("#disk-choice", disk);
                sum += App.onFx(() -> disks.dataset().getYValue(0, 1));
            }
            assertThat(total).isFinite().isPositive().isCloseTo(sum, within(1.0));
            app.choose("#range", "Last hour");
            app.robot.moveTo(app.<Node>find("#chart-cpu")).moveBy(5, 10);
            eventually(() -> assertThat(app.text("#chart-cpu .chart-time")).matches("\\d\\d:\\d\\d:\\d\\d"));
        }
    }

    @Test
    void aMachinesOwnWindowFollowsItAndItsHost() {
        try (App app = App.connectedTo(home, HOST)) {
            app.select("-dash");
            app.click("#own-window");
            eventually(() -> assertThat(app.windowTitles()).anyMatch(title -> title.startsWith("-dash on ")));
            app.click("#start");
            new HostSteps(app).awaitJob("Started");
            app.robot.interact(() -> app.services().fleet().hosts().get(0).disconnect());
            app.click("#blank-connect");
            app.awaitText("#detail-name", "-dash");
        }
    }

    @Test
    @Tag("editing")
    void unappliedXmlIsKeptWhileAnotherMachineIsShown() {
        try (App app = App.connectedTo(home, HOST)) {
            app.select("-dash");
            app.click("#tab-xml");
            eventually(() -> assertThat(app.code("#xml")).contains("-dash"));
            app.setCode("#xml", "<domain>\n<broken>\n</domain>");
            app.select("asleep");
            eventually(() -> assertThat(app.code("#xml")).contains("asleep"));
            app.select("-dash");
            app.click("#apply-xml");
            app.awaitText("#xml-problem", "line 3: ");
            app.click("#revert-xml");
            assertThat(app.code("#xml")).contains("-dash");
        }
    }

    @Test
    @Tag("editing")
    void closingAndQuittingAskAboutUnappliedXml() {
        try (App app = App.start(home, false, HOST, "asleep", DetailTab.XML)) {
            eventually(() -> assertThat(app.code("#xml")).contains("asleep"));
            app.setCode("#xml", "<domain/>");
            app.menu("file", "quit");
            app.awaitText(".dialog-pane", "Quit without applying", "XML of asleep");
            app.click(".dialog-pane .button:cancel");
            assertThat(app.code("#xml")).isEqualTo("<domain/>");

            Window own = App.onFx(app.find("#xml").getScene()::getWindow);
            app.robot.interact(app.services().windows()::showManager);
            eventually(() -> assertThat(app.windowTitles()).hasSize(2));
            Platform.runLater(() -> own.fireEvent(new WindowEvent(own, WindowEvent.WINDOW_CLOSE_REQUEST)));
            app.awaitText(".dialog-pane", "Close without applying", "XML of asleep");
            app.click("Discard and close");
            eventually(() -> assertThat(app.windowTitles()).hasSize(1));
            assertThat(App.onFx(app.services().windows()::unapplied)).isEmpty();
        }
    }

    @Test
    void anUnknownMachineOnTheCommandLineIsNamedInTheManager() {
        try (App app = App.start(home, false, HOST, "nobody", DetailTab.OVERVIEW)) {
            app.awaitText("#notices", "no virtual machine with the name, ID or UUID \"nobody\"");
        }
    }
}
