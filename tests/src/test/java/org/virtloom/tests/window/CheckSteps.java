package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import javafx.scene.control.Button;
import org.virtloom.tests.lab.Waits;

/** A form's checks, read as a user would. */
final class CheckSteps {
    private CheckSteps() {}

    /** Waits for texts among all checks, and unfolds those that passed to see them. */
    static void awaitAmongAll(App app, String... texts) {
        Waits.eventually(() -> {
            app.robot.interact(() -> {
                if (App.visible("#passed-checks").findAny().isEmpty()) {
                    App.visible("#checks-passed").findFirst().ifPresent(fold -> ((Button) fold).fire());
                }
            });
            assertThat(app.text("#checks")).contains(texts);
        });
    }
}
