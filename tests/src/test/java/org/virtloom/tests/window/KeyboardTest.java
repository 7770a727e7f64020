package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import javafx.scene.control.Button;
import javafx.scene.control.MenuBar;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.detail.DetailTab;
import org.virtloom.ui.palette.WindowActions;

@Tag("lifecycle")
class KeyboardTest {
    @TempDir
    Path home;

    @Test
    void aFormThatDestroysOpensOnCancel() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            app.menu("machine", "delete-machine");
            expectTheFocusOnCancel(app);

            app.showTab(DetailTab.SNAPSHOTS);
            app.click("#delete-snapshot");
            expectTheFocusOnCancel(app);
        }
    }

    @Test
    void thePaletteTellsApartActionsOfTheSameName() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            app.showTab(DetailTab.SNAPSHOTS);
            Waits.await().until(() -> app.isEnabled("#delete-snapshot"));
            MenuBar menus = app.find(".menu-bar");

            assertThat(App.onFx(() -> WindowActions.of(menus)))
                    .filteredOn(entry -> entry.label().matches("Delete…|Add connection…"))
                    .extracting(entry -> entry.place() + ": " + entry.label())
                    .containsExactlyInAnyOrder("File: Add connection…", "Machine: Delete…", "Snapshots: Delete…");
        }
    }

    private static void expectTheFocusOnCancel(App app) {
        Button submit = app.find("#submit");
        Waits.await().until(() -> app.isEnabled("#submit"));
        eventually(() -> assertThat(
                        App.onFx(() -> submit.getScene().getFocusOwner().getId()))
                .isEqualTo("cancel"));
        assertThat(App.onFx(submit::isDefaultButton)).isFalse();
        app.click("#cancel");
    }
}
