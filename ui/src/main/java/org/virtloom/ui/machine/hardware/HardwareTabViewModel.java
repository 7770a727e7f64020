package org.virtloom.ui.machine.hardware;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.device.DevicePair;
import org.virtloom.model.device.SharedFolders;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.devices.DeviceDrafts;
import org.virtloom.ui.machine.devices.DeviceTab;
import org.virtloom.ui.machine.devices.DeviceTableViewModel;
import org.virtloom.ui.machine.devices.DeviceTableViewModel.Status;
import org.virtloom.ui.machine.disks.DisksViewModel;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.SettingFacts;
import org.virtloom.ui.machine.interfaces.InterfacesViewModel;

/** The Hardware tab: all parts of the selected machine, and the facts and actions of the chosen one. */
public final class HardwareTabViewModel {
    /** Something that can be added. A drive is a disk that takes media. */
    record Addition(Command command, DeviceKind kind, boolean drive) {}

    private static final Status FINE = new Status("", Tone.NEUTRAL);

    final Signal changed = new Signal();
    private final DeviceTableViewModel table;
    private final Prompts prompts;
    private final BasicParts basics;
    private final DisksViewModel disks;
    private final InterfacesViewModel interfaces;
    private final Map<DeviceKind, List<DeviceTab.Action>> actions = new EnumMap<>(DeviceKind.class);
    private final List<DeviceTab.Action> commonActions;
    // Addresses are read only for an interface that is looked at, since that asks the guest.
    private final BooleanProperty interfaceInView = new SimpleBooleanProperty();
    private final ObservableValue<Boolean> showing;
    private List<Part> parts = List.of();
    private String chosenKey = Part.Basic.PROCESSOR.key();
    private boolean controllersOpen;

    public HardwareTabViewModel(
            Editor editor,
            Function<DeviceTableViewModel, DisksViewModel> disksIn,
            Prompts prompts,
            Consumer<String> copy,
            ObservableValue<Boolean> showing) {
        this.prompts = prompts;
        this.showing = showing;
        table = new DeviceTableViewModel(editor, device -> true);
        basics = new BasicParts(editor);
        disks = disksIn.apply(table);
        interfaces = new InterfacesViewModel(table, interfaceInView);
        DeviceTab.Action xml = new DeviceTab.Action(table.editXml(), DeviceTab.Look.XML);
        commonActions = List.of(
                new DeviceTab.Action(table.edit(), DeviceTab.Look.EDIT),
                xml,
                new DeviceTab.Action(table.remove(), DeviceTab.Look.REMOVE));
        Map.of(DeviceKind.DISK, disks, DeviceKind.INTERFACE, interfaces).forEach((kind, tab) -> {
            List<DeviceTab.Action> own = new ArrayList<>(tab.actions());
            own.add(own.size() - 1, xml);
            actions.put(kind, own);
        });
        List<DeviceTab.Action> ofFolder = new ArrayList<>(commonActions);
        ofFolder.add(
                1,
                new DeviceTab.Action(
                        Command.always(
                                "copy-mount-command",
                                Messages.get("devices.folder.copy"),
                                () -> table.selected().ifPresent(folder -> copy.accept(mountCommand(folder.shown())))),
                        DeviceTab.Look.COPY,
                        folder -> kind().has(GuestKind.Feature.KERNEL)));
        actions.put(DeviceKind.SHARED_FOLDER, ofFolder);
        table.changed().changes().subscribe(unused -> update());
        this.showing.subscribe(this::update);
    }

    ObservableValue<Optional<Blank>> blank() {
        return table.editor().config().blank();
    }

    List<Part> parts() {
        return parts;
    }

    Optional<Part> part(String key) {
        return parts.stream().filter(part -> part.key().equals(key)).findFirst();
    }

    /**
     * When the selected device is removed, select the processor. Selecting another device could let Remove hit that
     * one.
     */
    Part chosen() {
        return part(chosenKey).orElse(Part.Basic.PROCESSOR);
    }

    void choose(String key) {
        chosenKey = key;
        update();
    }

    void setControllersOpen(boolean open) {
        controllersOpen = open;
        update();
    }

    List<Addition> additions() {
        Stream<Addition> first = Stream.of(
                addition(disks.add(), DeviceKind.DISK),
                new Addition(named(disks.addDrive(), Messages.get("devices.cdrom")), DeviceKind.DISK, true),
                addition(interfaces.add(), DeviceKind.INTERFACE));
        return Stream.concat(
                        first,
                        EnumSet.range(DeviceKind.GRAPHICS, DeviceKind.OTHER).stream()
                                .map(kind -> addition(
                                        table.editor()
                                                .command(
                                                        "add-" + Words.of(kind),
                                                        "",
                                                        context -> kind == DeviceKind.SHARED_FOLDER
                                                                ? DeviceDrafts.addFolder(context, prompts)
                                                                : DeviceDrafts.add(context, kind)),
                                        kind)))
                .toList();
    }

    ObservableValue<Boolean> suits(Addition addition) {
        return table.editor().config().derive(() -> addition.kind().suits(kind()));
    }

    String name(Part part) {
        if (part instanceof Part.OfDevice of) {
            return of.device().shown().kind() == DeviceKind.INTERFACE
                    ? Messages.get("devices.network")
                    : of.device().shown().kindName().toString();
        }
        return part instanceof Part.Basic basic
                ? Messages.of("devices.part", basic)
                : Messages.get("devices.controllers");
    }

    String summary(Part part) {
        if (part instanceof Part.OfDevice of) {
            return tabOf(of.device())
                    .map(tab -> tab.summary(of.device()))
                    .orElseGet(() -> of.device().shown().brief().toString());
        }
        return part instanceof Part.Basic basic
                ? basics.summary(basic)
                : Integer.toString(((Part.Controllers) part).all().size());
    }

    Status status(Part part) {
        if (part instanceof Part.OfDevice of) {
            return tabOf(of.device()).map(tab -> tab.status(of.device())).orElseGet(() -> table.status(of.device()));
        }
        boolean waits = part instanceof Part.Controllers controllers
                ? controllers.all().stream()
                        .anyMatch(device -> !table.status(device).text().isEmpty())
                : facts(part).stream().anyMatch(fact -> !fact.next().isEmpty());
        return waits ? new Status(Messages.of("devices.pending", DevicePair.Pending.CHANGED), Tone.WARNING) : FINE;
    }

    List<Fact> facts(Part part) {
        if (part instanceof Part.OfDevice of) {
            return deviceFacts(of.device());
        }
        if (part instanceof Part.Basic basic) {
            return basics.facts(basic);
        }
        return ((Part.Controllers) part)
                .all().stream()
                        .collect(Collectors.groupingBy(
                                device -> device.shown().get("@type"), LinkedHashMap::new, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .map(type -> new Fact(type.getKey(), type.getValue().toString()))
                        .toList();
    }

    /** The remark below the selected part's facts; usually empty. */
    String remark() {

        return chosen() instanceof Part.Controllers ? Messages.get("devices.controllersRemark") : "";
    }

    /** The first also runs on a double click. */
    List<DeviceTab.Action> actions() {
        if (chosen() instanceof Part.OfDevice of) {
            Device device = of.device().shown();
            // A device without a form has only its XML to edit, which Edit opens.
            return actions.getOrDefault(device.kind(), commonActions).stream()
                    .filter(action -> action.suits().test(device)
                            && (action.look() != DeviceTab.Look.XML || device.kind() != DeviceKind.OTHER))
                    .toList();
        }
        return chosen() instanceof Part.Basic basic ? basics.actions(basic) : List.of();
    }

    private List<Fact> deviceFacts(DevicePair device) {
        DeviceKind kind = device.shown().kind();
        if (kind == DeviceKind.OTHER) {
            return List.of(new Fact(
                    Messages.of("detail.tab", DetailTab.XML),
                    device.shown().xml().toTidyXml().strip()));
        }
        SettingFacts settings = SettingFacts.of(device);
        List<Fact> own = kind == DeviceKind.USB_DEVICE || kind == DeviceKind.PCI_DEVICE
                ? List.of(new Fact(
                        Messages.get("devices.hostDevice"), device.shown().summary()))
                : tabOf(device).map(tab -> tab.facts(device)).orElse(List.of());
        List<Fact> mount = kind == DeviceKind.SHARED_FOLDER && kind().has(GuestKind.Feature.KERNEL)
                ? List.of(new Fact(Messages.get("devices.folder.mount"), mountCommand(device.shown())))
                : List.of();
        return SettingFacts.orNone(Stream.of(own, settings.of(kind.settings(kind())), settings.of(kind.limits()), mount)
                .flatMap(List::stream)
                .toList());
    }

    private static String mountCommand(Device folder) {
        return SharedFolders.mountCommand(folder.get("target/@dir"), SharedFolders.isVirtiofs(folder));
    }

    private GuestKind kind() {
        return table.editor().config().selection().kind();
    }

    private Optional<DeviceTab> tabOf(DevicePair device) {
        return switch (device.shown().kind()) {
            case DISK -> Optional.of(disks);
            case INTERFACE -> Optional.of(interfaces);
            default -> Optional.empty();
        };
    }

    private void update() {
        List<Part> listed = new ArrayList<>(Stream.of(Part.Basic.values())
                .filter(part -> part.suits(kind()))
                .toList());
        Map<Boolean, List<DevicePair>> byFold = table.rows().stream()
                .sorted(Comparator.comparing(
                                (DevicePair device) -> device.shown().kind())
                        .thenComparing(device -> device.shown().hasMedia()))
                .collect(Collectors.partitioningBy(device -> device.shown().kind() == DeviceKind.CONTROLLER));
        List<DevicePair> controllers = byFold.getOrDefault(true, List.of());
        byFold.getOrDefault(false, List.of()).forEach(device -> listed.add(new Part.OfDevice(device)));
        if (!controllers.isEmpty()) {
            listed.add(new Part.Controllers(controllers, controllersOpen));
        }
        controllers.stream().filter(unused -> controllersOpen).forEach(device -> listed.add(new Part.OfDevice(device)));
        parts = listed;
        table.select(Optional.of(chosen().key()).filter(key -> table.row(key).isPresent()));
        interfaceInView.set(showing.getValue()
                && table.selected()
                        .filter(device -> device.shown().kind() == DeviceKind.INTERFACE)
                        .isPresent());
        changed.fire();
    }

    private static Addition addition(Command command, DeviceKind kind) {
        String name = kind == DeviceKind.INTERFACE
                ? Messages.get("devices.networkInterface")
                : Messages.of("devices.kind", kind);
        return new Addition(named(command, name), kind, false);
    }

    private static Command named(Command command, String name) {
        return new Command(command.id(), Messages.get("devices.addItem", name), command.obstacle(), command.action());
    }
}
