package org.virtloom.tests.window;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import org.virtloom.model.text.Words;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.machine.detail.DetailTab;

/** Goes to every page and dialog of the demo, in a window as large as a small screen allows. */
final class Tour {
    /** What is done at each place. */
    interface Visitor {
        void look(String place) throws IOException;
    }

    private final Set<String> opened = new HashSet<>();
    private final App app;
    private final Camera camera;
    private final Visitor visitor;

    Tour(App app, Camera camera, Visitor visitor) {
        this.app = app;
        this.camera = camera;
        this.visitor = visitor;
    }

    static App startDemo(Path home) {
        App app = App.start(home, true, null, null, DetailTab.OVERVIEW);
        app.robot.interact(() -> {
            app.services().settings().updatePreferences(preferences -> preferences.withPollSeconds(1));
            Camera.newest().setWidth(Camera.WIDTH);
            Camera.newest().setHeight(Camera.HEIGHT);
        });
        app.select("web-1");
        return app;
    }

    void ofMachines() throws IOException {
        app.click("#show-more");
        for (DetailTab tab : DetailTab.values()) {
            app.showTab(tab);
            visit(tab.word());
        }
        BackupSteps.open(app, "db-primary");
        visit("backups");
        app.select("legacy-erp");
        app.showTab(DetailTab.OVERVIEW);
        visit("shut-off");
        wizards();
        TableView<?> machines = app.find("#machines");
        app.robot.interact(() -> machines.getSelectionModel().selectRange(0, 4));
        opened.removeIf(label -> label.matches(".*(Migrate|Tags|Force off).*"));
        visit("several");
    }

    void ofHosts() throws IOException {
        app.click("aurora");
        for (HostPage page : HostPage.values()) {
            new HostSteps(app).open(page);
            visit("host-" + Words.of(page));
        }
    }

    /** A page, and each of its inner pages with each first row selected. */
    private void visit(String name) throws IOException {
        look(name);
        for (int index = 1; index < App.onFx(() -> Offered.innerPages().size()); index++) {
            int chosen = index;
            app.robot.interact(() -> Offered.innerPages().get(chosen).run());
            look(name + "-" + index);
        }
        app.robot.interact(() -> Offered.innerPages().stream().findFirst().ifPresent(Runnable::run));
    }

    private void look(String name) throws IOException {
        camera.settle();
        app.robot.interact(Offered::selectFirstRows);
        visitor.look(name);
        for (Offered.Action action : App.onFx(() -> Offered.actions(camera.words::add))) {
            if (action.opensADialog()
                    && opened.add(action.id() + " " + action.label()
                            + (action.inMenuBar() || action.label().matches("Force off|Add connection…")
                                    ? ""
                                    : name.replaceAll("-\\d+$", "")))) {
                lookAtDialog(
                        name + "-"
                                + action.label()
                                        .toLowerCase(Locale.ROOT)
                                        .replaceAll("\\W+", "-")
                                        .replaceAll("-$", ""),
                        action.run());
            }
        }
    }

    private void lookAtDialog(String name, Runnable open) throws IOException {
        Node below = App.onFx(Camera::top);
        app.robot.interact(open);
        Waits.await().alias(name).until(() -> App.onFx(Camera::top) != below);
        visitor.look(name);
        if (App.onFx(Offered::fillInNonsense)) {
            visitor.look(name + "-wrong");
        }
        app.robot.interact(Camera::closeSheet);
    }

    private void wizards() throws IOException {
        CreationSteps creation = new CreationSteps(app);
        creation.begin("network");
        app.click("#to-settings");
        visitor.look("new-settings");
        creation.review();
        visitor.look("new-review");
        app.robot.interact(Camera::closeSheet);
        MigrationSteps migration = new MigrationSteps(app).toChecks("web-2", "borealis");
        visitor.look("migration-plan");
        migration.options();
        app.click("#more-options");
        visitor.look("migration-options");
        migration.next();
        visitor.look("migration-summary");
        app.robot.interact(Camera::closeSheet);
        app.select("db-replica");
        app.showTab(DetailTab.BLOCK_JOBS);
        look("chain");
    }
}
