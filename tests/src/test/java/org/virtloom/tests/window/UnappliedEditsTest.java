package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Path;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.machine.detail.DetailTab;

/** Closing a window never discards typed input unless the user agrees. */
@Tag("editing")
class UnappliedEditsTest {
    @TempDir
    Path home;

    @Test
    @LabTest
    void closingAsksWhileTheHostIsLostOrDisconnected(LabHost host) throws IOException {
        try (CuttingRelay relay = new CuttingRelay(host);
                LabGuest guest = LabGuest.define(host, "typed");
                App app = App.start(home, false, relay.uri(), "typed", DetailTab.XML)) {
            String edited = edit(app);
            HostViewModel shown = JobSteps.machine(app, "typed").host();
            relay.cutAll(true);
            Waits.await().until(() -> App.onFx(() -> shown.is(ConnectionState.LOST)));
            closeAndThinkBetter(app, "#xml", "XML of typed");
            assertThat(app.code("#xml")).isEqualTo(edited);

            app.robot.interact(shown::disconnect);
            closeAndThinkBetter(app, ".menu-bar", "XML of typed");
            assertThat(guest.state()).startsWith("shut off");
        }
    }

    @Test
    void textFollowsAMachineThatMigrates() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-2");
            app.showTab(DetailTab.XML);
            String edited = edit(app);
            MachineViewModel left = JobSteps.machine(app, "web-2");
            new MigrationSteps(app).toOptions("web-2", "borealis").start().outcome();
            Waits.await().until(() -> App.onFx(left::isGone));
            app.select("web-2");
            eventually(() -> assertThat(app.code("#xml")).isEqualTo(edited));
            assertThat(App.onFx(app.services().windows()::unapplied)).hasSize(1);
        }
    }

    @Test
    void inputInAFormOrAWizardCountsToo() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            app.click("#edit-identity");
            app.find("#field-title");
            assertThat(App.onFx(app.services().windows()::unapplied)).isEmpty();
            app.fill("#field-title", "Typed");
            assertThat(App.onFx(app.services().windows()::unapplied))
                    .singleElement()
                    .asString()
                    .contains("web-1");
            new HostSteps(app).cancel();

            new CreationSteps(app).begin("network");
            app.click("#to-settings");
            app.fill("#field-name", "half-made");
            closeAndThinkBetter(app, "#machines", "What you entered in");
            assertThat(app.text("#field-name")).isEqualTo("half-made");
        }
    }

    private static String edit(App app) {
        eventually(() -> assertThat(app.code("#xml")).contains("</name>"));
        String edited = app.code("#xml").replace("</name>", "</name><!-- typed -->");
        app.setCode("#xml", edited);
        return edited;
    }

    private static void closeAndThinkBetter(App app, String inWindow, String warning) {
        Window window = App.onFx(app.find(inWindow).getScene()::getWindow);
        app.robot.interact(() -> window.fireEvent(new WindowEvent(window, WindowEvent.WINDOW_CLOSE_REQUEST)));
        app.awaitText(".dialog-pane", "without applying your edits?", warning);
        app.click("#cancel");
        Waits.await().until(() -> !app.shows("#confirm"));
        assertThat(App.onFx(window::isShowing)).isTrue();
    }
}
