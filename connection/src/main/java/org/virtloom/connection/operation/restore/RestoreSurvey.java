package org.virtloom.connection.operation.restore;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetDomainCapabilities;
import org.virtloom.connection.calls.ListDomains;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.creation.OwnFiles;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.restore.DiskPlaces;
import org.virtloom.model.restore.HostFit;
import org.virtloom.model.restore.RestorePlan;
import org.virtloom.model.restore.RestoreRequest;
import org.virtloom.model.restore.RestoredDefinition;
import org.virtloom.model.restore.RestoredDisk;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Reads the destination, and plans a machine's restore. It changes nothing. */
record RestoreSurvey(Steps steps, Host host, StoredBackup stored, RestoreRequest request) {
    /** Plans a restore from a backup's definition. */
    interface Planner<P> {
        Checked<P> plan(RestoredDefinition definition) throws InputException;
    }

    Checked<RestoreMachine.Plan> plan() {
        return planFrom(steps, stored, this::plan);
    }

    /** Checks the headers of a backup's files, and plans from its definition unless any file is damaged. */
    static <P> Checked<P> planFrom(Steps steps, StoredBackup stored, Planner<P> planner) {
        try (BackupReader files = new BackupReader(steps, stored.holder())) {
            List<Finding> damage = files.damage(stored, BackupReader.Depth.HEADERS);
            return damage.isEmpty()
                    ? planner.plan(
                            new RestoredDefinition(stored.set(), stored.backup(), files.contentOf(stored.definition())))
                    : new Checked<>(Optional.empty(), damage);
        } catch (InputException e) {
            throw new BlockedException(
                    "file-damaged",
                    Text.of("restore.file.damaged", stored.definition().name(), e.text()));
        }
    }

    /** Places the TPM's state in the host's folder for this UUID, and returns that folder; empty without a TPM. */
    static String placeTpm(RestoredDefinition definition, DaemonFolders folders, UUID machine) throws InputException {
        XmlElement domain = definition.domain();
        String folder = TpmState.allOf(domain).isEmpty() ? "" : known(folders.tpmState(machine, domain));
        if (!folder.isEmpty()) {
            definition.placeTpm(folder);
        }
        return folder;
    }

    static HostFit fit(Driver driver, XmlElement domain) {
        boolean connected = domain.child("devices", "interface").isPresent();
        XmlElement offered = XmlParser.parseTrusted(
                domain.child("os", "loader").isEmpty()
                        ? "<none/>"
                        : Futures.orElse(
                                        driver.call(new GetDomainCapabilities(
                                                null,
                                                new XmlPath("os/type/@arch").get(domain),
                                                new XmlPath("os/type/@machine").get(domain),
                                                "qemu")),
                                        refusal -> true,
                                        "<none/>")
                                .join());
        return new HostFit(
                XmlParser.parseTrusted(driver.call(new GetCapabilities()).join()),
                offered.child("os", "loader").stream()
                        .flatMap(loader -> loader.children("value").stream())
                        .map(XmlElement::text)
                        .toList(),
                connected ? new HostChoices(driver).networks().join() : List.of(),
                connected ? new HostChoices(driver).hostInterfaces().join() : List.of());
    }

    /**
     * Returns one of the daemon's folders, or stops with a blocker, since the machine's state must be written there.
     */
    static String known(CompletableFuture<Optional<String>> folder) {
        return folder.join()
                .orElseThrow(() -> new BlockedException("folder-unknown", Text.of("restore.check.noStateFolder")));
    }

    private Checked<RestoreMachine.Plan> plan(RestoredDefinition definition) throws InputException {
        Driver driver = steps.driver();
        XmlElement domain = definition.domain();
        UUID uuid = request.isNew() ? UUID.randomUUID() : stored.backup().machine();
        List<DomainRef> machines = steps.call(new ListDomains(Flags.Listing.ALL));
        Optional<DomainRef> present =
                machines.stream().filter(machine -> machine.uuid().equals(uuid)).findFirst();
        String name = request.isNew()
                ? request.newName()
                : present.map(DomainRef::name).orElse(stored.backup().machineName());
        FreeNames names = new FreeNames(machines.stream().map(DomainRef::name).toList());
        steps.requireNo("bad-name", HostObject.nameObstacle(name));
        if (present.isEmpty()
                && machines.stream().anyMatch(machine -> machine.name().equals(name))) {
            return Checked.blocked(new Finding(
                            "name-taken",
                            Verdict.BLOCKER,
                            Text.of("restore.check.nameTaken", name),
                            Text.of("restore.check.nameTakenFix"))
                    .fixedBy(Fix.Option.USE_NAME.of(names.take(name + "-restored", ""))));
        }
        Optional<Replacement> replaced =
                present.map(machine -> Replacement.of(steps, machine, names.take(name + "-before-restore", "")));
        List<Finding> findings =
                new ArrayList<>(replaced.map(Replacement::findings).orElse(List.of()));
        definition.identify(name, uuid);
        findings.addAll(fit(driver, domain).apply(domain, request.network()));

        DaemonFolders folders = new DaemonFolders(driver, host.uri());
        Optional<String> variables = UefiVariables.areKeptBy(domain)
                ? Optional.of(definition.usualVariables(known(folders.variables()), name))
                : Optional.empty();
        Set<String> images = new HashSet<>(definition.otherImages());
        variables.ifPresent(images::add);
        stored.chains().stream()
                .map(DiskChain::source)
                .filter(source -> request.pool().isEmpty() && DiskPlaces.isPlain(source))
                .forEach(images::add);
        StorageMap storage = new ImageSurvey(driver).wholeHost(images).join();
        List<Pool> pools = new HostChoices(driver).pools().join();

        DiskPlaces places = new DiskPlaces(pools, storage, request.pool());
        List<RestoredDisk> disks = stored.chains().stream()
                .flatMap(chain ->
                        places.place(chain, stem(name, chain), !stored.holder().equals(Optional.of(host))).stream())
                .toList();
        findings.addAll(places.findings());
        if (disks.size() < stored.chains().size()) {
            return new Checked<>(Optional.empty(), Finding.worstFirst(findings));
        }
        disks.forEach(definition::point);
        definition.fitOtherDisks(storage, pools, request.isNew());
        variables.ifPresent(usual -> definition.placeVariables(OwnFiles.freeVariables(usual, name, storage)));
        String tpm = placeTpm(definition, folders, uuid);
        definition.confirmReferences(replaced.map(old -> XmlParser.parseTrusted(old.xml())), name);
        findings.addAll(definition.findings());
        return Checked.of(
                new RestoreMachine.Plan(
                        new RestorePlan(name, uuid, domain.toXml(), disks, definition.state(), tpm), replaced),
                findings);
    }

    private String stem(String name, DiskChain chain) {
        return !request.isNew() ? "" : stored.backup().disks().size() > 1 ? name + "-" + chain.target() : name;
    }
}
