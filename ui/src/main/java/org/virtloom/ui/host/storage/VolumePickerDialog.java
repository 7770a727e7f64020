package org.virtloom.ui.host.storage;

import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.event.ActionEvent;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.jobs.JobDrawerView;
import org.virtloom.ui.fleet.jobs.JobDrawerViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsView;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;

/** The one volume picker, which opens on top of whatever form asks for it. */
public record VolumePickerDialog(Dialogs dialogs, JobsViewModel jobs) implements VolumePicker {

    @Override
    public void pick(HostViewModel host, String filter, Consumer<Picked> picked) {
        BooleanProperty open = new SimpleBooleanProperty(true);
        VolumePickerViewModel model =
                new VolumePickerViewModel(new HostScope(host, jobs, dialogs::topmost, open), filter, choice -> {
                    if (open.get()) {
                        open.set(false);
                        picked.accept(choice);
                    }
                });
        // An upload that starts here must show its progress here.
        JobDrawerViewModel drawer = new JobDrawerViewModel(jobs, host::equals);
        Region volumes = Nodes.growing(new ItemsView<>(model.volumes(), Messages.get("storage.volumes")));
        VBox content = Nodes.styled(
                new VBox(
                        Nodes.row(Nodes.label(model.pool().label()), Nodes.growing(FieldControls.of(model.pool()))),
                        volumes,
                        new JobDrawerView(drawer)),
                "stack");
        BlankView view = new BlankView(model.blank(), content);
        view.setPrefSize(820, 440);
        Dialog<ButtonType> dialog = dialogs.topmost().create(Messages.get("storage.pickerTitle"), view);
        dialog.setResizable(true);
        dialog.getDialogPane().getStyleClass().add("wide");
        dialog.getDialogPane().getStylesheets().add(Themes.stylesheet("resources"));
        Dialogs.addCancel(dialog, Messages.get("common.cancel"));
        Button choose =
                Dialogs.addButton(dialog, model.choose().id(), model.choose().label());
        choose.disableProperty().bind(model.choose().obstacle().map(reason -> !reason.isEmpty()));
        choose.addEventFilter(ActionEvent.ACTION, event -> {
            event.consume();
            model.choose().run();
        });
        open.subscribe((before, after) -> dialog.close());
        dialog.setOnHidden(event -> {
            open.set(false);
            drawer.dispose();
        });
        Dialogs.show(dialog);
    }
}
