package org.virtloom.ui.machine.creation;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.storage.VolumePickerDialog;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.settings.SettingsStore;

/** New, Clone and Delete for one window, with their dialogs. */
public final class CreationCommands {
    private final CreationViewModel model;
    private final JobsViewModel jobs;
    private final Dialogs dialogs;
    private final SettingsStore store;
    private Consumer<MachineViewModel> reveal = machine -> {};
    private BiConsumer<MachineViewModel, DetailTab> showTab = (machine, tab) -> {};

    public CreationCommands(
            FleetViewModel fleet, JobsViewModel jobs, Dialogs dialogs, Selection selection, SettingsStore store) {
        this.store = store;
        model = new CreationViewModel(fleet, jobs, selection);
        this.jobs = jobs;
        this.dialogs = dialogs;
    }

    /** Sets how the window shows a new machine, and how it opens one of its tabs. */
    public void onCreated(Consumer<MachineViewModel> show, BiConsumer<MachineViewModel, DetailTab> open) {
        reveal = show;
        showTab = open;
    }

    /** The wizard starts with {@code file}, if there is one. */
    public Command create(ObservableValue<Optional<HostViewModel>> selectedHost, Optional<Path> file) {
        return model.create(selectedHost, host -> showWizard(host, file));
    }

    public Command cloneMachine() {
        return model.cloneMachine(this::showCloneForm);
    }

    private void showCloneForm(MachineViewModel machine) {
        AtomicBoolean wanted = new AtomicBoolean(true);
        StackPane content = new StackPane();
        Sheet waiting = dialogs.inform(Messages.get("cloning.title", machine.name()), content)
                .onClosed(() -> wanted.set(false));
        ObservableValue<Optional<Blank>> blank = model.survey(machine, wanted::get, source -> {
            waiting.close();
            CloneForm clone = new CloneForm(jobs, machine, source, uuid -> {
                if (model.isSelected(machine)) {
                    CreationViewModel.whenListed(machine.host(), uuid, reveal);
                }
            });
            dialogs.fill(clone.form);
        });
        content.getChildren().add(new BlankView(blank, new StackPane()));
    }

    public Command delete() {
        return model.delete(this::showDelete);
    }

    private void showWizard(HostViewModel first, Optional<Path> file) {
        BooleanProperty open = new SimpleBooleanProperty(true);
        TargetHost target = new TargetHost(
                model.writableHosts(), first, jobs, open, host -> new HostScope(host, jobs, dialogs, open));
        SourceViewModel source = new SourceViewModel(target, new VolumePickerDialog(dialogs, jobs));
        file.ifPresent(source::open);
        HardwareViewModel settings =
                new HardwareViewModel(source, store.preferences().getValue().newMachines());
        Sheet sheet = CreatorWizard.show(
                dialogs, source, settings, new ReviewViewModel(source, settings, (host, uuid, tab) -> {
                    // If the user has closed the wizard and moved on to other work, do not change the selection.
                    if (open.get()) {
                        CreationViewModel.whenListed(
                                host,
                                uuid,
                                reveal.andThen(machine -> tab.ifPresent(wanted -> showTab.accept(machine, wanted))));
                    }
                    open.set(false);
                }));
        open.subscribe((before, after) -> sheet.close());
        sheet.onClosed(() -> open.set(false));
    }

    private void showDelete(MachineViewModel machine) {
        DeleteForm delete = new DeleteForm(machine, jobs);
        Label consequences = Nodes.named(
                "delete-consequences",
                Nodes.shownWhen(delete.consequences.map(text -> !text.isEmpty()), Nodes.paragraph("", "toned")));
        consequences.textProperty().bind(delete.consequences);
        Nodes.setTone(consequences, Tone.WARNING);
        Label heading = Nodes.paragraph("", "muted");
        heading.textProperty().bind(delete.heading);
        VBox images = new VBox(6);
        delete.boxes.subscribe(boxes -> images.getChildren()
                .setAll(boxes.stream()
                        .map(box -> FormDialog.withRemark(box, FieldControls.of(box), delete.form.edited()))
                        .toList()));
        Region storage = Nodes.named("delete-storage", new VBox(10, consequences, heading, images));
        FormDialog.show(
                dialogs, delete.form, field -> Optional.of(storage).filter(unused -> field.equals(delete.storage)));
    }
}
