package org.virtloom.connection.operation.backup;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.host.DaemonFolders;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.media.VolumeBytes;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostImages;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Reads what a machine needs beside its disks: its definition, its UEFI variables and its TPM's state. */
final class Attachments {

    /** A file's role, its path on the host, and the suffix of its name in a backup. */
    record Place(Backup.Role role, String path, String ending) {}

    private final Steps steps;
    private final String xml;
    private final List<Place> places = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();

    Attachments(Steps steps, Host host, Domain machine) {
        this.steps = steps;
        xml = new Definitions(steps.driver()).saved(Refs.to(machine)).join();
        XmlElement domain = XmlParser.parseTrusted(xml);
        if (UefiVariables.areKeptBy(domain)) {
            String path = new Cloning(steps.driver()).variablesFile(xml).join();
            find(
                    Backup.Role.UEFI_VARIABLES,
                    path.isEmpty() ? List.of() : List.of(new Place(Backup.Role.UEFI_VARIABLES, path, "nvram")));
        }
        TpmState.allOf(domain).stream()
                .findFirst()
                .ifPresent(state -> find(Backup.Role.TPM_STATE, tpmPlaces(host, machine, domain, state)));
        if (new XmlPath("devices/tpm/backend/encryption").element(domain).isPresent()) {
            findings.add(Finding.of("tpm-encrypted", Verdict.NOTE, Text.of("backups.check.tpmSecret")));
        }
    }

    List<Finding> findings() {
        return findings;
    }

    /** Reads the current content of each attachment. */
    Map<Backup.Attachment, byte[]> read(BackupName name) {
        Map<Backup.Attachment, byte[]> read = new LinkedHashMap<>();
        BiConsumer<Place, byte[]> add = (place, content) -> read.put(
                new Backup.Attachment(
                        place.role(), place.path(), BackupFiles.describe(name.file(place.ending()), content)),
                content);
        add.accept(new Place(Backup.Role.DEFINITION, "", "domain.xml"), xml.getBytes(StandardCharsets.UTF_8));
        for (Place place : places) {
            byte[] content = new HostImages(steps).using(place.path(), volume -> {
                VolumeBytes bytes = new VolumeBytes(steps.driver(), volume);
                steps.require(
                        bytes.length() <= Backup.Attachment.MOST_BYTES,
                        "state-too-large",
                        Text.of("backups.check.tooLarge", place.path()));
                return bytes.read(0, Backup.Attachment.MOST_BYTES);
            });
            // swtpm keeps some of its files empty.
            if (content.length > 0) {
                add.accept(place, content);
            }
        }
        return read;
    }

    private List<Place> tpmPlaces(Host host, Domain machine, XmlElement domain, TpmState state) {
        return new DaemonFolders(steps.driver(), host.uri())
                .tpmFiles(machine.uuid(), domain).join().stream()
                        .map(path -> new Place(
                                Backup.Role.TPM_STATE,
                                path,
                                path.equals(state.path()) ? "tpm-state" : HostPaths.fileName(path)))
                        .toList();
    }

    // A machine that has never run has no such files.
    private void find(Backup.Role role, List<Place> candidates) {
        StorageMap storage = new ImageSurvey(steps.driver())
                .look(candidates.stream().map(Place::path).collect(Collectors.toSet()))
                .join();
        List<Place> present = candidates.stream()
                .filter(place -> storage.volume(place.path()).isPresent())
                .toList();
        places.addAll(present);
        boolean knownAbsent =
                !candidates.isEmpty() && candidates.stream().allMatch(place -> storage.lacks(place.path()));
        if (present.isEmpty()) {
            findings.add(
                    knownAbsent
                            ? Finding.of("state-absent", Verdict.NOTE, Text.named("backups.check.absent", role))
                            : Finding.of("state-unread", Verdict.WARNING, Text.named("backups.check.unread", role)));
        }
    }
}
