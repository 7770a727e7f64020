package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.Hardware;
import org.virtloom.model.creation.HostSetup;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.creation.MachineRequest;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.creation.Proposal;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.storage.NewPoolForm;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** The wizard's second page. Each field follows the {@link Proposal} until the user changes it. */
final class HardwareViewModel {
    private static final int LEAST_MEMORY_MIB = 32;
    private static final String UEFI = "efi";

    final FieldGroup page;
    final DriverChoice drivers;

    private final TargetHost target;
    private final SourceViewModel source;
    private final MachineDefaults defaults;
    private final UUID uuid = UUID.randomUUID();
    private final ObjectProperty<Optional<Proposal>> proposal = new SimpleObjectProperty<>(Optional.empty());
    private final Field name;
    private final Field memory = Inputs.text("memory", Messages.get("creation.memory"), "");
    private final Field vcpus = Inputs.text("vcpus", Messages.get("creation.vcpus"), "");
    private final Field firmware = new Field("firmware", Messages.get("creation.firmware"), Field.Kind.CHOICE, "bios");
    private final Field secureBoot = Inputs.flag("secure-boot", Messages.get("creation.secureBoot"), false);
    private final Field withDisk = Inputs.flag("with-disk", Messages.get("creation.withDisk"), true);
    private final Field size = Inputs.text("size", Messages.get("creation.size"), "");
    private final PoolChoice pool = new PoolChoice();
    private final NetworkChoice network = new NetworkChoice();
    private final CloudLogin login;

    HardwareViewModel(SourceViewModel source, MachineDefaults defaults) {
        this.defaults = defaults;
        this.source = source;
        target = source.target;
        name = Inputs.name("", text -> takenNames().contains(text));
        Stream.of(memory, vcpus, network.field).forEach(field -> field.shownWhen(when(any -> true)));
        firmware.shownWhen(when(known -> runsOn(known, platform -> platform.kind() == GuestKind.FULL_MACHINE)));
        secureBoot.shownWhen(
                when(known -> firmware.text().equals(UEFI) && runsOn(known, GuestPlatform::hasSecureBoot), firmware));
        withDisk.shownWhen(when(known -> known.origin().needsEmptyDisk()));
        size.shownWhen(when(this::makesDisk, withDisk)).check(this::checkSize);
        drivers = new DriverChoice(
                source,
                when(known -> known.origin() instanceof Origin.Disc
                        && known.system().has(OsProfile.Trait.WINDOWS)
                        && runsOn(known, GuestPlatform::isQemu)));
        pool.field
                .shownWhen(when(this::needsPool, withDisk, drivers.virtio, drivers.field))
                .check(text -> Inputs.require(
                        !has(known -> known.origin().needsOverlay())
                                || pool.orNone().holdsFiles(),
                        Text.of("creation.needsFiles")))
                .check(text -> Inputs.require(
                        !has(HardwareViewModel::transfers) || pool.orNone().can(VolumeAction.TRANSFER),
                        Text.of("creation.noUpload")))
                .helpedBy(Command.always("new-pool", Messages.get("storage.newPool"), this::newPool));
        memory.check(text -> Inputs.require(
                Amount.MEMORY.read(text) >> 20 >= LEAST_MEMORY_MIB, Text.of("creation.atLeast", LEAST_MEMORY_MIB)));
        vcpus.check(this::checkVcpus);
        network.field.check(text -> Inputs.require(
                network.nic().isPresent() || !(source.is(SourceKind.NETWORK) || source.is(SourceKind.TREE)),
                Text.of("creation.needsNetwork")));
        login = new CloudLogin(
                name,
                when(known -> known.origin() instanceof Origin.Cloud),
                target.host().environment(),
                target.jobs.ui());
        page = new FieldGroup(
                name,
                memory,
                vcpus,
                firmware,
                secureBoot,
                withDisk,
                size,
                pool.field,
                network.field,
                network.bridge,
                drivers.field,
                drivers.virtio,
                login.hostName,
                login.user,
                login.keys,
                login.password);
        target.changed.listen(this::follow);
    }

    /** Updates the proposal from the first page and the host. */
    void follow() {
        proposal.set(target.offer()
                .flatMap(offer ->
                        source.origin().map(origin -> new Proposal(offer, origin, source.system(), defaults))));
        if (!source.xml().isEmpty()) {
            name.rebase(XmlParser.parseTrusted(source.xml()).childText("name").orElse(""));
        }
        proposal.get().ifPresent(proposed -> {
            name.rebase(proposed.name());
            memory.rebase(Long.toString(proposed.memoryMib()));
            vcpus.rebase(Integer.toString(proposed.vcpus()));
            size.rebase(Gibibytes.of(proposed.diskBytes()));
            FieldGroup.propose(
                    firmware,
                    proposed.firmware() == Hardware.Firmware.OWN ? "bios" : UEFI,
                    Stream.of(
                                    new Field.Choice(
                                            "bios",
                                            runsOn(proposed, GuestPlatform::isPc)
                                                    ? "BIOS"
                                                    : Messages.get("creation.ownFirmware")),
                                    new Field.Choice(UEFI, "UEFI"))
                            .limit(runsOn(proposed, GuestPlatform::hasUefi) ? 2 : 1)
                            .toList());
            secureBoot.rebase(proposed.firmware() == Hardware.Firmware.SECURE_BOOT ? Field.ON : "");
            pool.offer(proposed.offer(), proposed.pool());
            network.offer(proposed);
            drivers.offer();
        });
        page.edited.fire();
    }

    Command next() {
        return new Command(
                "to-review",
                Messages.get("common.next"),
                page.edited.changes().map(unused -> target.obstacle().isEmpty() ? page.obstacle() : target.obstacle()),
                () -> {});
    }

    /** Whether the proposed values are usable as they are. A cloud image may lack a login, for example. */
    boolean isComplete() {
        follow();
        return page.obstacle().isEmpty();
    }

    boolean canSwitchToUefi() {
        return !firmware.text().equals(UEFI)
                && firmware.choices().stream().anyMatch(choice -> choice.value().equals(UEFI));
    }

    void switchToUefi() {
        firmware.value().set(UEFI);
    }

    /** Empty when no volume is made. */
    String pool() {
        return pool.field.shown().getValue() ? pool.field.text() : "";
    }

    String importedXml() {
        return new Installable.Definition(source.xml()).named(name.text(), uuid, takenNames());
    }

    MachineRequest request(Optional<MachineRequest.Drivers> driverDisc) throws InputException {
        Proposal proposed = proposal.get().orElseThrow(() -> new InputException(Text.of("resources.offline")));
        Hardware.Firmware uefi = secureBoot.isOn() && secureBoot.shown().getValue()
                ? Hardware.Firmware.SECURE_BOOT
                : Hardware.Firmware.UEFI;
        Hardware hardware = new Hardware(
                name.text(),
                uuid,
                proposed.system(),
                Amount.MEMORY.read(memory.text()) >> 20,
                Numbers.whole(vcpus.text()).orElseThrow().intValue(),
                firmware.text().equals(UEFI) ? uefi : Hardware.Firmware.OWN,
                network.nic(),
                defaults);
        return new MachineRequest(
                proposed.origin(),
                hardware,
                pool(),
                makesDisk(proposed) ? Gibibytes.parse(size.text()) : 0,
                login.seed(),
                driverDisc);
    }

    private ObservableValue<Boolean> when(Predicate<Proposal> condition, Field... inputs) {
        return Bindings.createBooleanBinding(
                () -> has(condition),
                Stream.concat(Stream.of(proposal), Stream.of(inputs).map(Field::value))
                        .toArray(ObservableValue<?>[]::new));
    }

    private boolean has(Predicate<Proposal> condition) {
        return proposal.get().filter(condition).isPresent();
    }

    private static boolean runsOn(Proposal known, Predicate<GuestPlatform> condition) {
        return known.offer().platform().filter(condition).isPresent();
    }

    private boolean makesDisk(Proposal known) {
        return known.origin().needsOverlay() || (known.origin().needsEmptyDisk() && withDisk.isOn());
    }

    private boolean needsPool(Proposal known) {
        return makesDisk(known) || transfers(known) || drivers.virtio.shown().getValue();
    }

    private static boolean transfers(Proposal known) {
        Origin origin = known.origin();
        return origin instanceof Origin.Imported
                || origin instanceof Origin.Tree
                || origin.mainImage()
                        .filter(image -> !(image instanceof Origin.Present present)
                                || present.medium().local().isPresent()
                                || !present.medium().isUsableAsItIs())
                        .isPresent();
    }

    private void checkSize(String text) throws InputException {
        long least = proposal.get().map(Proposal::leastDiskBytes).orElse(0L);
        Inputs.require(Gibibytes.parse(text) >= least, Text.of("creation.smallerThanImage", Gibibytes.of(least)));
    }

    private void newPool() {
        List<String> taken = target.offer().stream()
                .flatMap(offer -> offer.pools().stream()
                        .filter(each -> !(offer.poolSetups().get(each.name()) instanceof HostSetup.CreatePool)))
                .map(Pool::name)
                .toList();
        NewPoolForm.open(target.scope(), taken::contains, made -> {
            pool.field.value().set(made);
            target.reload();
        });
    }

    private List<String> takenNames() {
        return target.host().machines().stream().map(MachineViewModel::name).toList();
    }

    private void checkVcpus(String text) throws InputException {
        int most = target.platform().map(GuestPlatform::mostVcpus).orElse(1);
        Inputs.require(
                Numbers.whole(text).filter(count -> count >= 1 && count <= most).isPresent(),
                Text.of("networks.badNumber", 1, most));
    }
}
