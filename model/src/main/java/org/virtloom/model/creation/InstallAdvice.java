package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Warnings and notes about a new machine. None of them prevents its creation. */
public final class InstallAdvice {
    private InstallAdvice() {}

    /** A size of 0 is one that the host does not report. */
    public static List<Finding> ofResources(Blueprint blueprint, HostOffer offer) {
        List<Finding> found = new ArrayList<>();
        long hostMemoryBytes = offer.info().memoryBytes();
        List<Step.Import> imports = blueprint.steps(Step.Import.class);
        long uploadBytes =
                imports.stream().mapToLong(step -> step.medium().importBytes()).sum();
        Optional<Pool> pool = imports.stream().findFirst().flatMap(step -> offer.pool(step.pool()));
        if (hostMemoryBytes > 0
                && DomainOutline.of(XmlParser.parseTrusted(blueprint.xml())).memoryBytes() > hostMemoryBytes) {
            found.add(Finding.of(
                    "too-much-memory", Verdict.WARNING, Text.of("creation.tooMuchMemory", new Size(hostMemoryBytes))));
        }
        pool.filter(chosen -> chosen.availableBytes() > 0 && uploadBytes > chosen.availableBytes())
                .ifPresent(chosen -> found.add(Finding.of(
                        "space-short",
                        Verdict.WARNING,
                        Text.of(
                                "creation.noRoom",
                                new Size(uploadBytes),
                                chosen.name(),
                                new Size(chosen.availableBytes())))));
        return found;
    }

    static List<Finding> ofSystem(Blueprint blueprint, MachineRequest request, HostOffer offer) {
        OsProfile system = request.hardware().os();
        Origin origin = request.origin();
        List<Finding> found = new ArrayList<>();
        XmlElement domain = XmlParser.parseTrusted(blueprint.xml());
        if (system.has(OsProfile.Trait.NEEDS_UEFI) && !DomainOutline.of(domain).uefi()) {
            found.add(new Finding(
                            "no-uefi",
                            Verdict.WARNING,
                            Text.of("creation.noUefi", system.name()),
                            Text.of("creation.noUefiFix"))
                    .fixedBy(Fix.Option.USE_UEFI.of()));
        }
        if (system.has(OsProfile.Trait.NEEDS_TPM)
                && domain.child("devices", "tpm").isEmpty()) {
            found.add(new Finding(
                    "no-tpm", Verdict.WARNING, Text.of("creation.noTpm", system.name()), Text.of("creation.noTpmFix")));
        }
        if (origin instanceof Origin.Imported imported
                && imported.appliance().uefi()
                && !DomainOutline.of(domain).uefi()) {
            found.add(new Finding(
                            "no-uefi",
                            Verdict.WARNING,
                            Text.of("creation.noUefi", imported.appliance().name()),
                            Text.of("creation.noUefiFix"))
                    .fixedBy(Fix.Option.USE_UEFI.of()));
        }
        offer.platform()
                .filter(GuestPlatform::isEmulated)
                .ifPresent(platform -> found.add(
                        platform.key().equals(offer.platforms().get(0).key())
                                ? new Finding(
                                        "emulated",
                                        Verdict.NOTE,
                                        Text.of("creation.emulated"),
                                        Text.of("creation.emulatedFix"))
                                : Finding.of(
                                        "emulated",
                                        Verdict.NOTE,
                                        Text.of("creation.foreign", platform.architecture()))));
        if (origin instanceof Origin.Disc || origin.equals(new Origin.Empty(true))) {
            found.add(Finding.of("boot-order", Verdict.NOTE, Text.of("creation.bootOrder")));
        } else if (origin instanceof Origin.Tree) {
            found.add(Finding.of("boot-order", Verdict.NOTE, Text.of("creation.treeStops")));
        } else if (origin instanceof Origin.Container container
                && container.folder().isEmpty()) {
            found.add(Finding.of("host-files", Verdict.WARNING, Text.of("creation.seesHostFiles")));
        }
        if (origin instanceof Origin.Disc
                && system.has(OsProfile.Trait.WINDOWS)
                && DomainOutline.of(domain).uefi()) {
            found.add(Finding.of("press-a-key", Verdict.NOTE, Text.of("creation.pressAKey")));
        }
        request.drivers()
                .ifPresent(drivers -> found.add(Finding.of(
                        "driver-disc",
                        Verdict.NOTE,
                        drivers.virtio() ? Text.of("creation.loadDriver") : Text.of("creation.installTools"))));
        return found;
    }
}
