package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.machine.detail.DetailTab;

/** Closed windows and views are garbage collected while the program and its hosts keep running. */
@Tag("memory")
@Tag("slow")
class RetentionTest {
    private static final class Watched extends WeakReference<Object> {
        private final String name;

        Watched(String name, Object object) {
            super(object);
            this.name = name;
        }
    }

    @TempDir
    Path home;

    private final List<Watched> watched = new ArrayList<>();
    private final Set<String> opened = new HashSet<>();
    private App app;

    @BeforeEach
    void start() {
        app = App.start(home, true, null, null, DetailTab.OVERVIEW);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void aMachineWindowThatHasShownEveryPageAndStartedAJob() {
        for (String name : List.of("web-1", "db-replica")) {
            openWindow(name);
            showEveryPage();
            app.click("#pause");
            new HostSteps(app).awaitJob(name);
            app.click("#toggle-jobs");
            app.awaitText("#jobs", name);
            closeNewest();
        }
        expectCollected(2);
    }

    @Test
    @LabTest
    void aWindowOnARealGuestWithItsConsoles(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "watched", "<graphics type='vnc' listen='127.0.0.1'/>")) {
            guest.virsh("start", "--paused");
            app.robot.interact(() -> app.services().fleet().include(host.uri()).connect());
            openWindow("watched");
            showEveryPage();
            closeNewest();
            expectCollected(1);
        }
    }

    // JavaFX never frees the cached picture of a node that has left the scene.
    @Test
    void noScrollPaneCachesItsPicture() {
        app.select("web-1");
        app.find(".viewport");
        assertThat(App.onFx(() -> App.visible(".viewport").map(Node::isCache).toList()))
                .containsOnly(false);
    }

    @Test
    void aMachineWindowWhoseWorkGoesOn() {
        openWindow("web-1");
        app.showTab(DetailTab.BACKUPS);
        app.click("#back-up");
        BackupSteps.start(app, "Pass");
        app.showTab(DetailTab.OVERVIEW);
        app.click("#edit-identity");
        app.fill("#field-title", "Kept");
        app.submit();
        closeNewest();

        openWindow("web-2");
        app.runMenuItem("migrate");
        MigrationSteps migration = new MigrationSteps(app).choose("borealis");
        migration.options().start();
        app.find("#wizard-close");
        closeNewest();
        closeNewest();
        expectCollected(3);
    }

    @Test
    void everyDialogOfAMachine() {
        app.select("web-1");
        for (DetailTab tab : DetailTab.values()) {
            app.showTab(tab);
            onEachInnerPage(this::openEachDialog);
        }
        app.select("legacy-erp");
        openEachDialog();
        TableView<?> machines = app.find("#machines");
        app.robot.interact(() -> machines.getSelectionModel().selectRange(0, 4));
        opened.removeIf(action -> action.matches(".*(Migrate|Tags|Force off).*"));
        openEachDialog();
        expectCollected(30);
    }

    @Test
    void everyDialogOfAHostAndThePagesOfOneThatIsRemoved() {
        JobSteps.machine(app, "web-1");
        app.click("aurora");
        for (HostPage page : HostPage.values()) {
            new HostSteps(app).open(page);
            onEachInnerPage(this::openEachDialog);
        }
        expectCollected(15);

        for (HostPage page : HostPage.values()) {
            if (!Set.of(HostPage.MACHINES, HostPage.DASHBOARD, HostPage.BACKUPS, HostPage.ACTIVITY)
                    .contains(page)) {
                new HostSteps(app).open(page);
                watched.add(new Watched(page.title(), app.find(".page-heading").getParent()));
            }
        }
        app.robot.interact(app.services().fleet()::stopDemo);
        expectCollected(7);
    }

    private void openWindow(String name) {
        MachineViewModel machine = JobSteps.machine(app, name);
        app.robot.interact(() -> app.services().windows().showMachine(machine, DetailTab.OVERVIEW));
    }

    private void showEveryPage() {
        for (DetailTab tab : DetailTab.values()) {
            app.showTab(tab);
            onEachInnerPage(() -> {});
        }
    }

    private void onEachInnerPage(Runnable visit) {
        for (int index = 0;
                index < Math.max(1, App.onFx(() -> Offered.innerPages().size()));
                index++) {
            int page = index;
            app.robot.interact(
                    () -> Offered.innerPages().stream().skip(page).findFirst().ifPresent(Runnable::run));
            new Camera(app).settle();
            app.robot.interact(Offered::selectFirstRows);
            visit.run();
        }
    }

    private void openEachDialog() {
        for (Offered.Action action : App.onFx(() -> Offered.actions(label -> {}))) {
            if (action.opensADialog() && opened.add(action.id() + " " + action.label())) {
                Node below = App.onFx(Camera::top);
                app.robot.interact(action.run());
                Waits.await().alias(action.label()).until(() -> App.onFx(Camera::top) != below);
                new Camera(app).settle();
                if (app.shows("#browse-volumes")) {
                    app.click("#browse-volumes");
                    app.find("#volumes");
                    closeNewest();
                }
                closeNewest();
            }
        }
    }

    private void closeNewest() {
        app.robot.interact(() -> {
            if (Camera.top() instanceof Sheet sheet) {
                watched.add(new Watched(sheet.title(), sheet));
                sheet.close();
                return;
            }
            Stage window = (Stage) Camera.newest();
            watched.add(new Watched(window.getTitle(), window.getScene().getRoot()));
            window.fireEvent(new WindowEvent(window, WindowEvent.WINDOW_CLOSE_REQUEST));
            assertThat(window.isShowing()).as(window.getTitle()).isFalse();
        });
    }

    private void expectCollected(int atLeast) {
        assertThat(watched).hasSizeGreaterThanOrEqualTo(atLeast);
        // JavaFX remembers the last window that had the pointer or the focus, and no window manager moves that here.
        app.robot.interact(() -> Camera.newest().requestFocus());
        app.click("#hosts");
        Waits.await().pollInterval(Duration.ofMillis(500)).untilAsserted(() -> {
            System.gc();
            assertThat(watched.stream().filter(each -> !each.refersTo(null)).map(each -> each.name))
                    .as("still in memory")
                    .isEmpty();
        });
        watched.clear();
    }
}
