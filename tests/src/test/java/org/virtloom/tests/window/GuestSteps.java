package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import javafx.scene.layout.Region;
import org.virtloom.tests.lab.Waits;

/** Steps that the tests of guests share. */
final class GuestSteps {
    private GuestSteps() {}

    /**
     * Opens a submenu of the Machine menu, and moves onto its first row, so that the pointer does not open another
     * submenu.
     */
    static void open(App app, String submenu) {
        app.menu("machine", submenu);
        app.robot.moveBy(app.<Region>find("#menu-" + submenu).getWidth() / 2 + 30, 0);
    }

    static void choose(App app, String submenu, String item) {
        Waits.await()
                .until(() -> App.onFx(() -> app.services().jobs().all().stream().noneMatch(job -> job.isRunning())));
        open(app, submenu);
        app.click("#menu-" + item);
    }

    /** Scrolls the Overview to the guest's card. */
    static void showCard(App app) {
        app.click("#guest .panel-title");
    }

    static void fillPassword(App app, String user, String password) {
        app.fill("#field-user", user);
        app.fill("#field-password", password);
        app.fill("#field-password-again", password);
    }

    /** Waits until the newest job has ended with these words, and gives its virsh command. */
    static String awaitJob(App app, String outcome) {
        Waits.eventually(() -> assertThat(App.onFx(() -> app.services().jobs().all().stream()
                        .findFirst()
                        .map(job -> job.text().getValue())
                        .orElse("")))
                .contains(outcome));
        return App.onFx(() -> app.services().jobs().all().get(0).virsh());
    }
}
