package org.virtloom.ui.machine.creation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.Hardware;
import org.virtloom.model.creation.InstallMethod;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Step;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.storage.NewPoolForm;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;

/** The wizard's second page. Each field follows the system and the host until the user changes it. */
final class HardwareViewModel {
    private static final String NETWORK = "network:";
    private static final String BRIDGE = "bridge";
    private static final String USER = "user";
    private static final String NONE = "none";
    private static final int LEAST_MEMORY_MIB = 32;

    final FieldGroup page;
    private final TargetHost target;
    private final SourceViewModel source;
    private final MachineDefaults defaults;
    private final UUID uuid = UUID.randomUUID();
    private final String mac = MacAddress.random();
    private final Field name;
    private final Field memory = Inputs.text("memory", Messages.get("creation.memory"), "");
    private final Field vcpus = Inputs.text("vcpus", Messages.get("creation.vcpus"), "");
    private final Field firmware = new Field("firmware", Messages.get("creation.firmware"), Field.Kind.CHOICE, "bios");
    private final Field withDisk = Inputs.flag("with-disk", Messages.get("creation.withDisk"), true);
    private final Field size = Inputs.text("size", Messages.get("creation.size"), "");
    private final PoolChoice pool = new PoolChoice();
    private final Field network = new Field("network", Messages.get("creation.network"), Field.Kind.CHOICE, USER);
    private final Field bridge = Inputs.text("bridge", Messages.get("networks.bridge"), "")
            .hint("br0")
            .required();
    private final Field hostName = Inputs.text("host-name", Messages.get("networks.hostName"), "")
            .required()
            .check(CloudSeed::checkHostName);
    private final Field user =
            Inputs.text("user", Messages.get("creation.user"), "").required().check(CloudSeed::checkUser);
    private final Field keys = new Field("keys", Messages.get("creation.keys"), Field.Kind.LINES, "")
            .hint("ssh-ed25519 AAAA…")
            .check(CloudSeed::parseKeys);
    private final Field password = new Field("password", Messages.get("creation.password"), Field.Kind.PASSWORD, "")
            .hint(Messages.get("networks.optional"));

    HardwareViewModel(TargetHost target, SourceViewModel source, MachineDefaults defaults) {
        this.defaults = defaults;
        this.target = target;
        this.source = source;
        name = Inputs.name("", text -> takenNames().contains(text));
        ObservableValue<Boolean> built = source.os.shown();
        Stream.of(memory, vcpus, firmware, network).forEach(field -> field.shownWhen(built));
        Stream.of(hostName, user, keys, password).forEach(field -> field.shownWhen(source.method.isAnyOf("CLOUD")));
        withDisk.shownWhen(source.method.isAnyOf("ISO", "NETWORK"));
        size.shownWhen(Bindings.createBooleanBinding(this::makesDisk, source.method.value(), withDisk.value()))
                .check(this::checkSize);
        pool.field
                .shownWhen(Bindings.createBooleanBinding(
                        () -> makesDisk()
                                || source.medium().flatMap(Medium::local).isPresent(),
                        withDisk.value(),
                        source.page.edited.changes()))
                .check(text -> Inputs.require(
                        !source.is(InstallMethod.CLOUD) || pool.orNone().holdsFiles(), Text.of("creation.needsFiles")))
                .check(text -> Inputs.require(
                        source.medium().flatMap(Medium::local).isEmpty()
                                || pool.orNone().can(VolumeAction.TRANSFER),
                        Text.of("creation.noUpload")))
                .helpedBy(Command.always("new-pool", Messages.get("storage.newPool"), this::newPool));
        bridge.shownWhen(Bindings.createBooleanBinding(
                () -> built.getValue() && network.text().equals(BRIDGE), built, network.value()));
        memory.check(text -> Inputs.require(
                Amount.MEMORY.read(text) >> 20 >= LEAST_MEMORY_MIB, Text.of("creation.atLeast", LEAST_MEMORY_MIB)));
        vcpus.check(this::checkVcpus);
        network.check(text -> Inputs.require(
                !source.is(InstallMethod.NETWORK) || !text.equals(NONE), Text.of("creation.needsNetwork")));
        keys.check(text -> Inputs.require(!text.isBlank() || password.isOn(), Text.of("creation.noLogin")));
        password.noting(password.value().map(text -> text.isEmpty() ? "" : Messages.get("creation.passwordNote")));
        Inputs.derive(hostName, name, CloudSeed::hostNameFor);
        page = new FieldGroup(
                name,
                memory,
                vcpus,
                firmware,
                withDisk,
                size,
                pool.field,
                network,
                bridge,
                hostName,
                user,
                keys,
                password);
        target.changed.listen(this::follow);
        Environment here = target.host().environment();
        user.rebase(here.variable("USER")
                .filter(login -> login.matches("[a-z][a-z0-9]*") && !login.equals("root"))
                .orElse("cloud"));
        Futures.whenDone(
                CompletableFuture.supplyAsync(() -> CloudSeed.keysIn(here.home())),
                target.jobs.ui(),
                own -> keys.rebase(String.join("\n", own)),
                failure -> {});
    }

    /** Takes on what the first page and the host now call for. */
    void follow() {
        OsProfile system = source.system();
        OsProfile.Resources wanted = system.resources();
        Optional<HostInfo> host = target.host().info().filter(info -> info.cpus() > 0);
        name.rebase(
                source.xml().isEmpty()
                        ? new FreeNames(takenNames())
                                .take(
                                        CloudSeed.hostNameFor(
                                                system.name().replaceFirst("^Microsoft |(?<=^Old Linux).*", "")),
                                        "")
                        : XmlParser.parseTrusted(source.xml()).childText("name").orElse(""));
        memory.rebase(Long.toString(Math.min(
                wanted.memoryMib(), host.map(info -> info.memoryBytes() >> 21).orElse(Long.MAX_VALUE))));
        vcpus.rebase(Integer.toString(
                Math.min(wanted.vcpus(), host.map(HostInfo::cpus).orElse(1))));
        size.rebase(Gibibytes.of(Math.max(wanted.diskGib() << 30, leastSize())));
        target.offer().ifPresent(offer -> {
            boolean uefi = offer.platform().filter(GuestPlatform::hasUefi).isPresent();
            boolean pc = offer.platform().filter(GuestPlatform::isPc).isPresent();
            // A disk that has its system already boots only as that was installed, and old systems know no UEFI.
            boolean preferred = defaults.firmware() == MachineDefaults.Firmware.UEFI
                    && system.has(OsProfile.Trait.Q35)
                    && !source.is(InstallMethod.IMPORT);
            choose(
                    firmware,
                    uefi && (system.has(OsProfile.Trait.NEEDS_UEFI) || !pc || preferred) ? "efi" : "bios",
                    Stream.of(
                                    new Field.Choice("bios", pc ? "BIOS" : Messages.get("creation.ownFirmware")),
                                    new Field.Choice("efi", "UEFI"))
                            .limit(uefi ? 2 : 1)
                            .toList());
            pool.offer(offer.pools(), any -> false);
            offerNetworks(offer.networks());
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

    boolean canSwitchToUefi() {
        return !firmware.text().equals("efi")
                && firmware.choices().stream().anyMatch(choice -> choice.value().equals("efi"));
    }

    void switchToUefi() {
        firmware.value().set("efi");
    }

    /** Empty when no volume is made. */
    Optional<Pool> pool() {
        return pool.chosen().filter(unused -> pool.field.shown().getValue());
    }

    /** The file's document under the name that was entered. With another name it is another machine. */
    String importedXml() {
        XmlElement domain = XmlParser.parseTrusted(source.xml());
        if (name.isChanged()) {
            domain.removeChildren("uuid");
        }
        domain.ensure("name").setText(name.text());
        return domain.toXml();
    }

    Hardware hardware() {
        String chosen = network.text();
        Hardware.Nic nic = chosen.startsWith(NETWORK)
                ? new Hardware.Nic("network", chosen.substring(NETWORK.length()), mac)
                : new Hardware.Nic(chosen, Inputs.entered(bridge), mac);
        return new Hardware(
                name.text(),
                uuid,
                source.system(),
                Amount.MEMORY.tryRead(memory.text()).orElseThrow() >> 20,
                Numbers.whole(vcpus.text()).orElseThrow().intValue(),
                firmware.text().equals("efi"),
                Optional.of(nic).filter(unused -> !chosen.equals(NONE)),
                defaults);
    }

    InstallPlan plan(GuestPlatform platform, List<String> volumeNames) throws InputException {
        InstallPlan plan = new InstallPlan(platform, hardware(), volumeNames);
        target.offer().stream()
                .flatMap(offer -> offer.networks().stream())
                .filter(each -> network.text().equals(NETWORK + each.name())
                        && !each.state().active())
                .forEach(stopped -> plan.starting(new Step.StartNetwork(stopped.name(), stopped.uuid())));
        long bytes = makesDisk() ? Gibibytes.parse(size.text()) : 0;
        return switch (source.method()) {
            case ISO -> plan.fromDisc(source.medium().orElseThrow(), pool.orNone(), bytes);
            case IMPORT -> plan.fromDisk(source.medium().orElseThrow(), pool.orNone());
            case CLOUD ->
                plan.fromCloudImage(
                        source.medium().orElseThrow(),
                        pool.orNone(),
                        bytes,
                        new CloudSeed(hostName.text(), user.text(), CloudSeed.parseKeys(keys.text()), password.text()));
            case NETWORK -> plan.fromNetwork(pool.orNone(), bytes);
            case XML -> throw new IllegalStateException("an XML file needs no plan");
        };
    }

    private boolean makesDisk() {
        return source.is(InstallMethod.CLOUD)
                || ((source.is(InstallMethod.ISO) || source.is(InstallMethod.NETWORK)) && withDisk.isOn());
    }

    private long leastSize() {
        return source.medium()
                .filter(unused -> source.is(InstallMethod.CLOUD))
                .map(medium -> medium.header().capacity())
                .orElse(0L);
    }

    private void checkSize(String text) throws InputException {
        Inputs.require(
                Gibibytes.parse(text) >= leastSize(), Text.of("creation.smallerThanImage", Gibibytes.of(leastSize())));
    }

    private void offerNetworks(List<VirtualNetwork> networks) {
        String best = networks.stream()
                .filter(each -> each.state().active() || each.name().equals("default"))
                .min(Comparator.comparing(each -> !each.name().equals("default")))
                .map(each -> NETWORK + each.name())
                .orElse(USER);
        choose(
                network,
                best,
                Stream.concat(
                                networks.stream()
                                        .map(each -> new Field.Choice(
                                                NETWORK + each.name(),
                                                each.state().active()
                                                        ? Messages.get(
                                                                "creation.onNetwork", each.name(), each.modeInWords())
                                                        : Messages.get(
                                                                "creation.onStoppedNetwork",
                                                                each.name(),
                                                                each.modeInWords()))),
                                Stream.of(
                                        new Field.Choice(BRIDGE, Messages.get("creation.onBridge")),
                                        new Field.Choice(USER, Messages.get("creation.userNetwork")),
                                        new Field.Choice(NONE, Messages.get("creation.noNetwork"))))
                        .toList());
    }

    private void newPool() {
        List<String> taken = target.offer().stream()
                .flatMap(offer -> offer.pools().stream())
                .map(Pool::name)
                .toList();
        NewPoolForm.open(target.scope(), taken::contains, pool.field.value()::set);
    }

    private List<String> takenNames() {
        return target.host().machines().stream().map(MachineViewModel::name).toList();
    }

    // What was chosen on one host may not exist on the next.
    private static void choose(Field field, String best, List<Field.Choice> choices) {
        field.rebase(best);
        if (choices.stream().noneMatch(choice -> choice.value().equals(field.text()))) {
            field.value().set(best);
        }
        field.offer(choices);
    }

    private void checkVcpus(String text) throws InputException {
        int most = target.platform().map(GuestPlatform::mostVcpus).orElse(1);
        Inputs.require(
                Numbers.whole(text).filter(count -> count >= 1 && count <= most).isPresent(),
                Text.of("networks.badNumber", 1, most));
    }
}
