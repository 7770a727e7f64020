package org.virtloom.ui.host.storage;

import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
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
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.kit.widgets.Themes;

/** The one volume picker, which opens on top of whatever form asks for it. */
public record VolumePickerDialog(Dialogs dialogs, JobsViewModel jobs) implements VolumePicker {

    @Override
    public void pick(HostViewModel host, String filter, Consumer<Picked> picked) {
        BooleanProperty open = new SimpleBooleanProperty(true);
        VolumePickerViewModel model =
                new VolumePickerViewModel(new HostScope(host, jobs, dialogs, open), filter, choice -> {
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
        Sheet sheet = dialogs.create(Messages.get("storage.pickerTitle"), view);
        sheet.getStylesheets().add(Themes.stylesheet("resources"));
        sheet.addCancel(Messages.get("common.cancel"));
        sheet.addDefault(model.choose());
        open.subscribe((before, after) -> sheet.close());
        sheet.onClosed(() -> open.set(false)).onClosed(drawer::dispose).show();
    }
}
