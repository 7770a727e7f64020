package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Everything that is needed to create a machine.
 *
 * @param claims the existing images that it uses, and how it uses them
 * @param original the machine that is cloned, which must not change during the cloning
 * @param newUuid the UUID that was generated for the machine, if any
 */
public record Blueprint(
        List<Step> steps, String xml, List<Claim> claims, Optional<Original> original, Optional<UUID> newUuid) {
    /** An image that the machine will write to, or will only use as a backing file. */
    public record Claim(String image, boolean writes) {}

    /** A machine that is shut off, and its persistent XML. */
    public record Original(UUID uuid, String name, String xml) {}

    /** Adds a claim for every writable disk in the XML that no step creates. */
    public static Blueprint of(List<Step> steps, String xml, List<String> made, List<String> bases) {
        Stream<Claim> written = BackingChain.diskElements(XmlParser.parseTrusted(xml)).stream()
                .filter(Disks::isExclusive)
                .flatMap(disk -> Disks.chain(disk).stream().limit(1))
                .map(Disks.Image::source)
                .filter(image -> !made.contains(image))
                .map(image -> new Claim(image, true));
        return new Blueprint(
                steps,
                xml,
                Stream.concat(written, bases.stream().map(image -> new Claim(image, false)))
                        .toList(),
                Optional.empty(),
                Optional.empty());
    }

    Blueprint withNewUuid(UUID uuid) {
        return new Blueprint(steps, xml, claims, original, Optional.of(uuid));
    }

    /** Whether the UUID is new, so that no earlier machine can have left TPM state under it. */
    public boolean hasNewUuid() {
        Optional<String> stated = XmlParser.parseTrusted(xml).childText("uuid").map(String::strip);
        return stated.isEmpty() || stated.equals(newUuid.map(UUID::toString));
    }

    /**
     * Chooses another file for the UEFI variables if libvirt's default file is taken. An imported machine keeps an
     * existing file that no other machine uses, because that file may be its own.
     */
    public Blueprint withOwnVariables(String usual, StorageMap host) {
        boolean used = host.uses().stream().anyMatch(use -> UefiVariables.isDefaultFile(use.last(), name()));
        if (usual.isEmpty()
                || !(used || (newUuid.isPresent() && host.volume(usual).isPresent()))) {
            return this;
        }
        XmlElement domain = XmlParser.parseTrusted(xml);
        OwnFiles.nameVariables(domain, OwnFiles.freeVariables(usual, name(), host));
        return new Blueprint(steps, domain.toXml(), claims, original, newUuid);
    }

    public <S extends Step> List<S> steps(Class<S> kind) {
        return steps.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** The names of the new volumes that its steps create in a pool. */
    public List<String> newVolumes() {
        return Stream.of(
                        steps(Step.Import.class).stream().map(Step.Import::name),
                        steps(Step.Fetch.class).stream().map(Step.Fetch::name),
                        steps(Step.Seed.class).stream().map(Step.Seed::name),
                        steps(Step.Create.class).stream()
                                .map(step -> step.volume().name()),
                        steps(Step.Installer.class).stream().flatMap(step -> Stream.of(step.kernel(), step.initrd())))
                .flatMap(Function.identity())
                .toList();
    }

    public String name() {
        return XmlParser.parseTrusted(xml).childText("name").orElse("");
    }

    public Set<String> images() {
        return claims.stream().map(Claim::image).collect(Collectors.toSet());
    }

    /** Whether the host's storage must be scanned before {@link #conflicts} can be trusted. */
    public boolean needsSurvey() {
        XmlElement domain = XmlParser.parseTrusted(xml);
        return !claims.isEmpty()
                || UefiVariables.areKeptBy(domain)
                || !TpmState.pathsIn(domain).isEmpty();
    }

    /** The ways in which creating this machine would harm another; empty if there are none. */
    public List<Finding> conflicts(StorageMap host) {
        StorageMap others =
                original.map(machine -> host.without(machine.uuid())).orElse(host);
        List<Text> found = new ArrayList<>();
        for (Claim claim : claims) {
            List<Text> users = claim.writes()
                    ? new Deletability(others, List.of()).users(claim.image())
                    : others.holdersOf(claim.image()).stream()
                            .map(ImageUse::who)
                            .distinct()
                            .toList();
            Text backup = claim.writes() ? new Deletability(others, List.of()).protection(claim.image()) : Text.NONE;
            if (!backup.isEmpty()) {
                found.add(Text.of("storage.leftAlone", claim.image(), backup));
            } else if (!users.isEmpty()) {
                found.add(
                        claim.writes()
                                ? Text.of("creation.imageInUse", claim.image(), Listing.of(users))
                                : Text.of("creation.baseIsWritten", claim.image(), Listing.of(users)));
            }
        }
        XmlElement domain = XmlParser.parseTrusted(xml);
        if (UefiVariables.areKeptBy(domain)) {
            // A machine that was renamed keeps the file of its old name.
            String stated = UefiVariables.fileOf(domain);
            host.uses().stream()
                    .filter(use -> stated.isEmpty()
                            ? UefiVariables.isDefaultFile(use.last(), name())
                            : host.isSame(stated, use.last()))
                    .findFirst()
                    .ifPresent(use -> found.add(Text.of("creation.nvramInUse", use.who(), use.last())));
        }
        for (String state : TpmState.pathsIn(domain)) {
            host.usersOf(state).stream()
                    .findFirst()
                    .ifPresent(use -> found.add(Text.of("creation.tpmInUse", use.who(), state)));
        }
        return found.stream()
                .map(conflict -> Finding.of("image-in-use", Verdict.BLOCKER, conflict))
                .toList();
    }

    public List<List<String>> commands(boolean start) {
        List<List<String>> commands = new ArrayList<>();
        steps.forEach(step -> commands.addAll(step.commands()));
        commands.add(List.of("define", "FILE"));
        if (start) {
            commands.add(List.of("start", "--domain", name()));
        }
        return commands;
    }
}
