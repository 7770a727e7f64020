package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.machine.detail.DetailTab;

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
    void aFormWhoseButtonWaitsForChecksDoesNotOpenOnCancel() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            app.click("aurora");
            app.runMenuItem("evacuate");
            Button migrate = app.find("#migrate-all");
            eventually(() -> assertThat(App.onFx(() -> migrate.getScene().getFocusOwner()))
                    .isInstanceOf(Sheet.class));
        }
    }

    @Test
    void theToolBarNeverActsOnAMachineThatIsOutOfSight() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            for (String page : List.of("page-dashboard", "page-storage", "page-dashboard")) {
                app.runMenuItem(page);
                assertThat(app.isEnabled("#pause")).as(page).isFalse();
            }
            app.runMenuItem("page-machines");
            Waits.await().until(() -> app.isEnabled("#pause"));
        }
    }

    @Test
    void noTwoMenuItemsShareAShortcut() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            MenuBar bar = app.find(".menu-bar");
            eventually(() -> assertThat(App.onFx(() -> bar.getMenus().stream()
                            .flatMap(KeyboardTest::itemsOf)
                            .map(MenuItem::getAccelerator)
                            .filter(Objects::nonNull)
                            .toList()))
                    .hasSizeGreaterThan(20)
                    .doesNotHaveDuplicates());
        }
    }

    @Test
    void downBeginsAtTheFirstRow() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            TableView<?> table = app.find("#machines");

            app.robot.interact(() -> {
                table.getSelectionModel().clearSelection();
                table.getFocusModel().focus(0);
                press(table, KeyCode.DOWN);
            });

            assertThat(App.onFx(() -> table.getSelectionModel().getSelectedIndex()))
                    .isZero();
        }
    }

    @Test
    void enterOnACheckBoxNeitherTicksItNorDestroys() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            app.menu("machine", "delete-machine");
            CheckBox storage = app.find("#field-delete-0");

            app.robot.interact(() -> press(storage, KeyCode.ENTER));

            assertThat(App.onFx(storage::isSelected)).isFalse();
            assertThat(JobSteps.jobs(app)).isEmpty();
            app.click("#cancel");
        }
    }

    private static Stream<MenuItem> itemsOf(MenuItem item) {
        return item instanceof Menu menu ? menu.getItems().stream().flatMap(KeyboardTest::itemsOf) : Stream.of(item);
    }

    private static void press(Node target, KeyCode key) {
        target.requestFocus();
        target.fireEvent(new KeyEvent(KeyEvent.KEY_PRESSED, "", "", key, false, false, false, false));
    }

    private static void expectTheFocusOnCancel(App app) {
        Button submit = app.find("#submit");
        Waits.await().until(() -> app.isEnabled("#submit"));
        eventually(() -> assertThat(App.onFx(
                        () -> Waits.present(submit.getScene().getFocusOwner()).getId()))
                .isEqualTo("cancel"));
        assertThat(App.onFx(submit::isDefaultButton)).isFalse();
        app.click("#cancel");
    }
}
