package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.UnaryOperator;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableView;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;

/** What a user does to make, clone and delete machines. */
record CreationSteps(App app) {
    void begin(String source) {
        app.click("#new-machine");
        app.click("#source-" + source);
    }

    void fromHost(String image) {
        app.choose("#field-place", "On the host");
        app.fill("#field-image", image);
    }

    void settle(String name, String pool) {
        app.click("#to-settings");
        app.fill("#field-name", name);
        app.fill("#field-memory", "256");
        app.fill("#field-vcpus", "1");
        if (!pool.isEmpty()) {
            app.choose("#field-pool", pool);
        }
    }

    void review() {
        app.click("#to-review");
        app.click("#tab-review-summary");
        app.awaitText("#creation-steps", "Define");
    }

    void editXml(UnaryOperator<String> change) {
        app.click("#tab-review-xml");
        app.setCode("#field-xml", change.apply(app.code("#field-xml")));
    }

    /** Closes the console that opens on a machine that was started. */
    void create() {
        CheckBox start = app.find("#field-start");
        boolean starts = App.onFx(start::isSelected);
        app.click("#create-machine");
        Waits.eventually(() -> assertThat(app.shows("#create-machine"))
                .as("still open: %s %s", app.text("#form-problem"), app.text("#creation-progress"))
                .isFalse());
        if (starts) {
            Waits.eventually(() -> assertThat(app.windowTitles()).hasSize(2));
            TabPane tabs = app.find("#tabs");
            assertThat(App.onFx(() -> tabs.getSelectionModel().getSelectedItem().getId()))
                    .isEqualTo("tab-console");
            app.runMenuItem("close");
        }
    }

    void openClone(String machine) {
        app.select(machine);
        Waits.await()
                .until(() -> App.onFx(() -> app.services().fleet().hosts().stream()
                        .flatMap(host -> host.machines().stream())
                        .noneMatch(each -> each.name().equals(machine)
                                && each.domain().state().isActive())));
        app.menu("machine", "clone-machine");
        app.find("#field-name");
    }

    void cloneAs(String machine, String name, String kind) {
        openClone(machine);
        app.fill("#field-name", name);
        app.choose("#field-kind", kind);
        app.submit("Created");
        awaitSelected(name);
    }

    void awaitSelected(String name) {
        TableView<MachineViewModel> table = app.find("#machines");
        Waits.eventually(() -> assertThat(App.onFx(() -> table.getSelectionModel().getSelectedItems().stream()
                        .map(MachineViewModel::name)
                        .toList()))
                .containsExactly(name));
    }

    void openDelete(String machine) {
        app.select(machine);
        app.menu("machine", "delete-machine");
        Waits.eventually(() ->
                assertThat(app.text("#delete-storage")).containsPattern("Its storage will be kept|It has no storage"));
    }
}
