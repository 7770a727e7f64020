package org.virtloom.connection.operation.migrate;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.ListSnapshots;
import org.virtloom.connection.calls.SnapshotGetXml;
import org.virtloom.connection.calls.SnapshotRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.migration.MachineFile;
import org.virtloom.model.migration.MachineImages;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Finds all files of a machine on its host, following the backing chains that only the images' headers name. */
record FileSurvey(Driver driver, LibvirtUri uri) {
    /** {@code unreadState} lists the machine's firmware or TPM state whose files could not be looked for. */
    record Found(List<MachineFile> files, Set<MachineFile.Kind> unreadState, int snapshots, StorageMap storage) {}

    /** The survey also looks at {@code more} images. */
    CompletableFuture<Found> read(Domain machine, XmlElement xml, Set<String> more) {
        CompletableFuture<List<XmlElement>> snapshots = Futures.orElse(
                        driver.call(new ListSnapshots(Refs.to(machine))),
                        LibvirtException::isUnsupported,
                        List.<SnapshotRef>of())
                .thenCompose(refs -> Futures.all(refs.stream()
                        .sorted(Comparator.comparing(SnapshotRef::name))
                        .map(ref -> driver.call(new SnapshotGetXml(ref, 0)).thenApplyAsync(XmlParser::parseTrusted))
                        .toList()));
        return statePlaces(machine, xml)
                .thenCompose(state -> snapshots.thenCompose(records -> {
                    Set<String> images = new HashSet<>(more);
                    state.values().forEach(images::addAll);
                    MachineImages.of(xml, records, StorageMap.EMPTY).forEach(file -> images.add(file.path()));
                    return follow(xml, records, images).thenApply(storage -> found(xml, records, state, storage));
                }));
    }

    private CompletableFuture<Map<MachineFile.Kind, List<String>>> statePlaces(Domain machine, XmlElement xml) {
        boolean hasTpm = !TpmState.allOf(xml).isEmpty();
        return new Cloning(driver)
                .variablesFile(xml.toXml())
                .thenCombine(
                        hasTpm
                                ? new DaemonFolders(driver, uri).tpmFiles(machine.uuid(), xml)
                                : completedFuture(List.<String>of()),
                        (variables, tpm) -> {
                            Map<MachineFile.Kind, List<String>> places = new EnumMap<>(MachineFile.Kind.class);
                            // Firmware can also do without variables, or keep them on the network.
                            if (!variables.isEmpty() || isLeftToHost(xml)) {
                                places.put(
                                        MachineFile.Kind.UEFI_VARIABLES,
                                        variables.isEmpty() ? List.of() : List.of(variables));
                            }
                            if (hasTpm) {
                                places.put(MachineFile.Kind.TPM_STATE, tpm);
                            }
                            return places;
                        });
    }

    private static boolean isLeftToHost(XmlElement xml) {
        return new XmlPath("os/@firmware").get(xml).equals("efi")
                && xml.childText("os", "loader").orElse("").isBlank()
                && xml.child("os", "nvram", "source").isEmpty();
    }

    private CompletableFuture<StorageMap> follow(XmlElement xml, List<XmlElement> snapshots, Set<String> images) {
        return new ImageSurvey(driver).look(Set.copyOf(images)).thenCompose(storage -> {
            List<String> further = MachineImages.of(xml, snapshots, storage).stream()
                    .map(MachineFile::path)
                    .filter(path -> storage.volume(path).isEmpty())
                    .toList();
            return images.addAll(further) ? follow(xml, snapshots, images) : completedFuture(storage);
        });
    }

    // A machine that has never run has no state yet.
    private static Found found(
            XmlElement xml, List<XmlElement> snapshots, Map<MachineFile.Kind, List<String>> state, StorageMap storage) {
        List<MachineFile> files = new ArrayList<>(MachineImages.of(xml, snapshots, storage));
        Set<MachineFile.Kind> unread = EnumSet.noneOf(MachineFile.Kind.class);
        state.forEach((kind, places) -> {
            List<Volume> present = places.stream()
                    .flatMap(path -> storage.volume(path).stream())
                    .toList();
            present.forEach(volume -> files.add(new MachineFile(kind, volume.path(), "", "raw")));
            if (present.isEmpty() && (places.isEmpty() || !places.stream().allMatch(storage::lacks))) {
                unread.add(kind);
            }
        });
        return new Found(List.copyOf(files), unread, snapshots.size(), storage);
    }
}
