package org.virtloom.ui.machine.devices;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.machine.editing.Editor;

/** A table of some of a machine's devices, with their pending changes. Disks, Interfaces and Hardware each have one. */
public final class DeviceTableViewModel {
    /** A column; figures are aligned right. */
    public record Column(String title, int width, boolean figure, Function<DevicePair, String> text) {}

    /** A device's status text. */
    public record Status(String text, Tone tone) {}

    final ObjectProperty<Optional<String>> selectedKey = new SimpleObjectProperty<>(Optional.empty());

    private final Editor editor;
    private final Predicate<Device> included;
    private final Signal changed = new Signal();
    private final Map<String, DevicePair> rows = new LinkedHashMap<>();

    public DeviceTableViewModel(Editor editor, Predicate<Device> included) {
        this.editor = editor;
        this.included = included;
        editor.config().changed().changes().subscribe(unused -> reload());
        editor.config().selection().sampled().listen(changed::fire);
        selectedKey.subscribe((before, after) -> changed.fire());
    }

    public Editor editor() {
        return editor;
    }

    /** Fires when rows, figures or the selection change. */
    public Signal changed() {
        return changed;
    }

    public List<DevicePair> rows() {
        return List.copyOf(rows.values());
    }

    public Optional<DevicePair> row(String key) {
        return Optional.ofNullable(rows.get(key));
    }

    public void select(Optional<String> key) {
        selectedKey.set(key);
    }

    public Optional<DevicePair> selected() {
        return selectedKey.get().flatMap(this::row);
    }

    public Optional<MachineViewModel> machine() {
        return editor.config().selection().get();
    }

    /** The latest figure of a running device; NaN when there is none. */
    public double figure(DevicePair device, Metric... metrics) {
        return machine()
                .flatMap(machine ->
                        device.live().map(live -> machine.sample().getValue().of(live.get("target/@dev"), metrics)))
                .orElse(Double.NaN);
    }

    public Status status(DevicePair device) {
        if (isUnplugging(device)) {
            return new Status(Messages.get("devices.unplugging"), Tone.WARNING);
        }
        return device.pending() == DevicePair.Pending.NOTHING
                ? new Status("", Tone.NEUTRAL)
                : new Status(Messages.of("devices.pending", device.pending()), Tone.WARNING);
    }

    /** A command on the selected device. */
    public Command onSelected(
            String id, String label, Function<DevicePair, String> obstacle, Consumer<DevicePair> action) {
        ObservableValue<String> reason = changed.changes()
                .map(unused -> editor.obstacle().isEmpty()
                        ? selected().map(obstacle).orElse(Messages.get("devices.noneSelected"))
                        : editor.obstacle());
        return new Command(id, label, reason, () -> selected().ifPresent(action));
    }

    public Command edit() {
        return edit(device -> editor.open(context -> DeviceDrafts.edit(context, device)));
    }

    /** For a kind of device that has a form of its own. */
    public Command edit(Consumer<DevicePair> open) {
        return onSelected("edit-device", Messages.get("edit.edit"), device -> "", open);
    }

    public Command editXml() {
        return onSelected(
                "edit-device-xml",
                Messages.get("devices.editXml"),
                device -> "",
                device -> editor.open(context -> DeviceDrafts.editXml(context, device)));
    }

    public Command limit() {
        return onSelected(
                "limit-device",
                Messages.get("devices.limits"),
                device -> "",
                device -> editor.open(context -> DeviceDrafts.limits(context, device)));
    }

    public Command remove() {
        return onSelected(
                "remove-device",
                Messages.get("edit.remove"),
                device -> "",
                device -> editor.open(context -> DeviceDrafts.remove(device)));
    }

    /** The selected device's settings that are set, in a line. */
    public String settingsOf(DevicePair device) {
        Device shown = device.shown();
        return Stream.concat(
                        shown.kind().settings(editor.config().selection().kind()).stream(),
                        shown.kind().limits().stream())
                .filter(setting -> !setting.read(shown.xml()).isEmpty()
                        && setting.condition()
                                .filter(condition -> !condition
                                        .values()
                                        .contains(condition.decider().read(shown.xml())))
                                .isEmpty())
                .map(setting -> switch (setting.spec().type()) {
                    case PRESENCE, SWITCH, PASSWORD -> setting.label().toString();
                    case CHOICE ->
                        Messages.get("edit.formTitle", setting.label(), Messages.keyword(setting.read(shown.xml())));
                    default -> Messages.get("edit.formTitle", setting.label(), setting.read(shown.xml()));
                })
                .collect(Collectors.joining("  ·  "));
    }

    private boolean isUnplugging(DevicePair device) {
        return machine()
                .flatMap(machine -> device.live().map(Device::alias).filter(machine.unplugging()::contains))
                .isPresent();
    }

    private void reload() {
        rows.clear();
        DevicePair.of(editor.config().live(), editor.config().saved()).stream()
                .filter(pair -> included.test(pair.shown()))
                .forEach(pair -> rows.put(pair.key(), pair));
        // Never move the selection to another device automatically, since a click on Remove could then remove that one.
        if (selected().isEmpty()) {
            selectedKey.set(rows.size() == 1 ? rows.keySet().stream().findFirst() : Optional.empty());
        }
        changed.fire();
    }
}
