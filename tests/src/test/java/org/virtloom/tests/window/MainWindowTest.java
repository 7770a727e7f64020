package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableView;
import javafx.scene.control.TreeView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.widgets.Sheets;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.sidebar.Place;

@Tag("fleet")
class MainWindowTest {
    @TempDir
    Path home;

    @Test
    void theTableKeepsItsHeightAndTheDrawerMovesNothing() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            eventually(() -> assertThat(app.machines()).hasSize(23));
            Bounds whole = bounds(app, "#machines");
            assertThat(app.rows("#machines")).hasSizeGreaterThan(18);
            assertThat(app.shows("#tabs")).isFalse();
            app.select("cache-1");
            eventually(() -> assertThat(bounds(app, "#tabs").getMinX())
                    .isGreaterThan(bounds(app, "#machines").getMaxX()));
            app.click("#toggle-jobs");
            app.find("#jobs");
            assertThat(bounds(app, "#machines").getHeight()).isEqualTo(whole.getHeight());
            app.runMenuItem("details-below");
            eventually(() -> assertThat(bounds(app, "#tabs").getMinY())
                    .isGreaterThan(bounds(app, "#machines").getMaxY()));
        }
    }

    @Test
    void theSidebarLeadsToHostsPagesAndTagsAndTheSelectionComesBack() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.awaitText("#hosts", "All hosts 2 23", "borealis 1 7", "RAM", "storefront 5");
            app.find("#column-host");
            app.click("aurora");
            app.awaitText("#machines", "IP address", "192.168.122.");
            assertThat(app.shows("#column-host")).isFalse();
            app.select("web-1");
            new HostSteps(app).open(HostPage.STORAGE);
            app.find("#volumes");
            assertThat(app.isEnabled("#pause")).isFalse();
            app.click("#page-networks");
            app.find("#networks");
            app.click("aurora");
            app.awaitText("#detail-name", "Storefront 1");
            assertThat(app.isEnabled("#pause")).isTrue();
            TreeView<Place> tree = app.find("#hosts");
            app.robot.interact(() -> tree.getSelectionModel().select(tree.getExpandedItemCount() - 1));
            eventually(() -> assertThat(app.machines()).hasSize(3).contains("kernel-dev"));
            assertThat(app.text("#search")).isEqualTo("tag:testing");
        }
    }

    @Test
    void noTwoPagesShareAName() {
        assertThat(Stream.concat(
                        Stream.of(HostPage.values()).map(HostPage::title),
                        Stream.of(DetailTab.values()).map(tab -> Messages.of("detail.tab", tab))))
                .doesNotHaveDuplicates();
    }

    @Test
    void theMenusOfferWhatFitsTheSelection() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("cache-1");
            TableView<?> table = app.find("#machines");
            app.robot.interact(table::requestFocus);
            app.robot.type(KeyCode.CONTEXT_MENU);
            app.awaitText(".context-menu", "Console", "Pause", "Take snapshot…", "Back up…", "Rename…");
            assertThat(app.text(".context-menu")).doesNotContain("Resume", "already");
            app.robot.type(KeyCode.ESCAPE);
            app.robot.interact(() -> table.getSelectionModel().selectRange(1, 3));
            app.robot.push(KeyCode.SHIFT, KeyCode.F10);
            app.awaitText(".context-menu", "Shut down", "Migrate…");
            assertThat(app.text(".context-menu")).doesNotContain("no machine", "Rename");
            app.robot.type(KeyCode.ESCAPE);
            app.rightClick("#column-name");
            app.awaitText(".context-menu", "UUID", "Group by");
            assertThat(app.machines()).startsWith("backup");
            app.robot.type(KeyCode.ESCAPE);
            app.select("backup");
            app.robot.type(KeyCode.DELETE);
            app.awaitText(".sheet-title", "Delete backup");
            app.robot.type(KeyCode.ESCAPE);
            app.robot.push(KeyCode.CONTROL, KeyCode.B);
            new HostSteps(app).awaitJob("Start backup");
            Waits.await().until(() -> app.isEnabled("#shut-down"));
            app.robot.push(KeyCode.CONTROL, KeyCode.E);
            new HostSteps(app).awaitJob("Shut down backup");
        }
    }

    @Test
    void aDoubleClickBelongsToWhereItBegan() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("cache-1");
            app.doubleClick("#pause");
            app.find("#resume");
            app.doubleClick("#new-machine");
            app.click("#source-network");
            assertThat(App.onFx(() -> Sheets.of(Camera.newest()).topFirst())).hasSize(1);
            app.click("#to-settings");
            Waits.await().until(() -> app.isEnabled("#to-review"));
            app.doubleClick("#to-review");
            app.awaitText("#creation-steps", "Define");
            app.click("#cancel");
            assertThat(JobSteps.jobs(app)).singleElement().asString().contains("Pause cache-1");
            app.click("#close-details");
            app.find("#column-memory");
            app.doubleClick("32 GiB");
            eventually(() -> assertThat(app.windowTitles()).anyMatch(title -> title.startsWith("reports on aurora")));
            assertThat(shownTab(app)).isEqualTo("tab-overview");
            app.runMenuItem("close");
            app.doubleClick("cache-2");
            eventually(() -> assertThat(app.windowTitles()).anyMatch(title -> title.startsWith("cache-2 on")));
            assertThat(shownTab(app)).isEqualTo("tab-console");
        }
    }

    @Test
    void theSizeTheDividerAndTheOpenHostsAreRemembered() throws IOException {
        App.writeConfig(home, "uri_aliases = [\"play=test:///default\", \"hail=qemu+ssh://hail.invalid/system\"]");
        double sidebar;
        try (App app = App.start(home)) {
            app.doubleClick("play");
            app.select("test");
            app.robot.interact(() -> {
                Camera.newest().setWidth(1100);
                Camera.newest().setHeight(700);
            });
            Bounds before = bounds(app, ".sidebar");
            app.robot
                    .drag(
                            App.onFx(() -> Camera.top().localToScreen(before.getMaxX() + 1, before.getCenterY())),
                            MouseButton.PRIMARY)
                    .dropBy(60, 0);
            eventually(() -> assertThat(bounds(app, ".sidebar").getWidth()).isGreaterThan(before.getWidth() + 50));
            sidebar = bounds(app, ".sidebar").getWidth();
        }
        try (App app = App.start(home)) {
            app.select("test");
            assertThat(App.onFx(() ->
                            app.services().fleet().host("hail").orElseThrow().isOpen()))
                    .isFalse();
            assertThat(App.onFx(() ->
                            List.of(Camera.newest().getWidth(), Camera.newest().getHeight())))
                    .containsExactly(1100.0, 700.0);
            assertThat(bounds(app, ".sidebar").getWidth()).isCloseTo(sidebar, Offset.offset(2.0));
        }
    }

    @Test
    void messagesOfSeveralLinesHaveTheirRoom() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.select("web-1");
            for (String action : List.of("Delete a snapshot", "Revert to a snapshot", "Edit the CPU")) {
                app.runMenuItem("palette");
                app.fill("#palette-text", action);
                app.robot.type(KeyCode.ENTER);
                app.find("#submit");
                expectRoomForAll(app);
            }
            app.click("aurora");
            app.runMenuItem("evacuate");
            app.awaitText("#migration-plan", "Blocker");
            expectRoomForAll(app);
        }
    }

    private static void expectRoomForAll(App app) {
        app.robot.interact(Offered::fillInNonsense);
        new Camera(app).settle();
        assertThat(App.onFx(() -> Clipping.in(Camera.top()))).isEmpty();
        app.robot.interact(Camera::closeSheet);
    }

    private static String shownTab(App app) {
        TabPane tabs = app.find("#tabs");
        return App.onFx(() -> tabs.getSelectionModel().getSelectedItem().getId());
    }

    private static Bounds bounds(App app, String query) {
        Node node = app.find(query);
        return App.onFx(() -> {
            node.getScene().getRoot().layout();
            return node.localToScene(node.getLayoutBounds());
        });
    }
}
