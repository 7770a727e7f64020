package org.virtloom.model.creation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/**
 * Plans a clone. A linked clone shares the original's images, and no machine may write to them from then on. The
 * original therefore gets overlays too.
 *
 * @param targets the disks to clone; the others are left out
 */
public record ClonePlan(CloneSource source, String name, boolean linked, Pool pool, Set<String> targets) {
    public List<Finding> findings() {
        List<Finding> found = new ArrayList<>();
        XmlElement domain = XmlParser.parseTrusted(source.xml());
        if (source.domain().managedSave()) {
            found.add(new Finding(
                            "managed-save",
                            linked ? Verdict.BLOCKER : Verdict.WARNING,
                            linked ? Text.of("cloning.savedLinked") : Text.of("cloning.savedFull"),
                            Text.of("cloning.savedFix"))
                    .fixedBy(Fix.Change.START_AND_SHUT_DOWN.of()));
        }
        if (linked && source.history() > 0) {
            found.add(new Finding(
                            "has-snapshots", Verdict.BLOCKER, Text.of("cloning.history"), Text.of("cloning.historyFix"))
                    .fixedBy(Fix.Option.FULL_CLONE.of()));
        }
        if (linked && !targets.isEmpty() && !pool.holdsFiles()) {
            found.add(Finding.of("needs-files", Verdict.BLOCKER, Text.of("creation.needsFiles"))
                    .fixedBy(Fix.Option.FULL_CLONE.of()));
        }
        chosen().flatMap(disk -> judgePools(disk).stream()).distinct().forEach(found::add);
        found.addAll(blueprint().conflicts(source.storage()));
        long needed = linked
                ? 0
                : chosen().mapToLong(disk -> volume(disk).size().allocation()).sum();
        if (pool.availableBytes() > 0 && needed > pool.availableBytes()) {
            found.add(Finding.of(
                    "space-short",
                    Verdict.WARNING,
                    Text.of("creation.noRoom", new Size(needed), pool.name(), new Size(pool.availableBytes()))));
        }
        List<Text> shared = sharedWithHost(domain);
        if (!shared.isEmpty()) {
            found.add(new Finding(
                    "shares-host-resources",
                    Verdict.WARNING,
                    Text.of("cloning.shared", Listing.of(shared)),
                    Text.of("cloning.sharedFix")));
        }
        if (!TpmState.allOf(domain).isEmpty()) {
            found.add(Finding.of("tpm-not-copied", Verdict.WARNING, Text.of("cloning.tpm")));
        }
        if (DomainOutline.of(domain).uefi() && source.nvram().isEmpty()) {
            found.add(Finding.of("fresh-nvram", Verdict.NOTE, Text.of("cloning.freshNvram")));
        }
        if (linked && !targets.isEmpty()) {
            found.add(Finding.of(
                    "original-frozen",
                    Verdict.NOTE,
                    Text.of("cloning.frozen", source.domain().name())));
        }
        return Finding.worstFirst(found);
    }

    /** Each call gives a new UUID and new MAC addresses. */
    public Blueprint blueprint() {
        XmlElement clone = XmlParser.parseTrusted(source.xml());
        XmlElement original = clone.copy();
        FreeNames names = new FreeNames(source.storage().namesIn(pool.name()));
        List<Step> steps = new ArrayList<>();
        List<String> overlays = new ArrayList<>();
        List<Blueprint.Claim> claims = new ArrayList<>();
        source.disks().stream()
                .filter(disk -> !targets.contains(disk.target()))
                .forEach(disk -> element(clone, disk).remove());
        for (CloneSource.Disk disk : chosen().toList()) {
            String suffix = targets.size() > 1 ? "-" + disk.target() : "";
            if (linked) {
                claims.add(new Blueprint.Claim(disk.image().source(), false));
                steps.add(overlay(clone, disk, names.take(name + suffix, ".qcow2")));
                String own = names.take(source.domain().name() + suffix, ".qcow2");
                steps.add(overlay(original, disk, own));
                overlays.add(pool.imageOf(own));
            } else {
                String format = pool.holdsFiles() ? disk.image().format() : "raw";
                String copy = names.take(
                        name + suffix, !pool.holdsFiles() ? "" : format.equals("raw") ? ".img" : "." + format);
                steps.add(new Step.Copy(nameOf(disk), pool.name() + "/" + copy));
                point(element(clone, disk), pool.sourceOf(copy), format);
            }
        }
        copyNvram(clone).ifPresent(steps::add);
        if (!overlays.isEmpty()) {
            steps.add(new Step.Redefine(source.domain().name(), original.toXml(), overlays));
        }
        UUID uuid = UUID.randomUUID();
        giveOwnIdentity(clone, name, uuid.toString());
        OwnFiles.renameLogs(clone, source.domain().name(), name, uuid);
        return new Blueprint(
                steps,
                clone.toXml(),
                claims,
                Optional.of(new Blueprint.Original(
                        source.domain().uuid(), source.domain().name(), source.xml())),
                Optional.of(uuid));
    }

    private Stream<CloneSource.Disk> chosen() {
        return source.disks().stream().filter(disk -> targets.contains(disk.target()));
    }

    private Volume volume(CloneSource.Disk disk) {
        return source.storage().volume(disk.image().source()).orElseThrow();
    }

    private Optional<Pool> poolOf(CloneSource.Disk disk) {
        return source.pools().stream()
                .filter(each -> each.name().equals(volume(disk).pool()))
                .findFirst();
    }

    // libvirt finds a volume only by its own path or by pool and name, not by other names that a disk may use.
    private String nameOf(CloneSource.Disk disk) {
        return volume(disk).pathOrLocation();
    }

    private Optional<Finding> judgePools(CloneSource.Disk disk) {
        // An image outside any pool is read through a folder pool.
        Pool from = poolOf(disk).orElseGet(() -> new Pool("", "dir", "", 0));
        if (linked) {
            return Optional.of(Finding.of(
                                    "linked-network", Verdict.BLOCKER, Text.of("cloning.linkedNetwork", disk.target()))
                            .fixedBy(Fix.Option.FULL_CLONE.of()))
                    .filter(unused -> from.isNetworked());
        }
        if (!pool.canCloneFrom(from)) {
            return Optional.of(new Finding(
                            "other-pool",
                            Verdict.BLOCKER,
                            Text.of("cloning.otherPool", disk.target(), pool.name()),
                            from.canCloneFrom(from) && from.isNetworked()
                                    ? Text.of("cloning.ownPoolFix", from.name())
                                    : Text.of("cloning.otherPoolFix"))
                    .fixedBy(
                            from.canCloneFrom(from) && from.isNetworked()
                                    ? Fix.Option.USE_POOL.of(from.name())
                                    : Fix.Option.LEAVE_OUT_DISK.of(disk.target())));
        }
        return Optional.of(Finding.of("layered-clone", Verdict.NOTE, Text.of("storage.cloneLayeredText")))
                .filter(unused -> pool.isNetworked());
    }

    private Step overlay(XmlElement domain, CloneSource.Disk disk, String overlay) {
        XmlElement element = element(domain, disk);
        Optional<XmlElement> stated = element.child("backingStore").map(XmlElement::copy);
        Disks.Source base = Disks.Source.path(volume(disk).path());
        point(element, pool.sourceOf(overlay), "qcow2");
        // A backing chain in the XML overrides the image headers, so the new XML must list the chain too.
        stated.ifPresent(below -> {
            XmlElement backing = element.add("backingStore");

            backing.add("format").setAttribute("type", disk.image().format());
            base.writeTo(backing);
            backing.addCopy(below);
        });
        return new Step.Create(
                new NewVolume(pool.name(), overlay, volume(disk).size().capacity(), "qcow2"),
                Optional.of(new Disks.Image(volume(disk).path(), disk.image().format())));
    }

    // The variables hold the boot entries, without which some systems do not start.
    private Optional<Step> copyNvram(XmlElement clone) {
        String copy = source.nvram().isEmpty() ? "" : OwnFiles.freeVariables(source.nvram(), name, source.storage());
        UefiVariables.setFile(clone, copy);
        return copy.isEmpty() ? Optional.empty() : Optional.of(new Step.Copy(source.nvram(), copy));
    }

    /** Changes everything that must be unique to a machine. */
    public static void giveOwnIdentity(XmlElement clone, String name, String uuid) {
        setNameAndUuid(clone, name, uuid);
        clone.removeChildren("title");
        TpmState.forgetPaths(clone);
        MoveMarks.NONE.writeTo(clone);
        clone.child("genid").ifPresent(id -> id.setText(""));

        XmlElement devices = clone.ensure("devices");
        for (XmlElement nic : devices.children("interface")) {
            nic.ensure("mac").setAttribute("address", MacAddress.random());
            nic.removeChildren("target");
            nic.child("virtualport", "parameters").ifPresent(port -> port.removeAttribute("interfaceid"));
        }
        for (XmlElement display : devices.children("graphics")) {
            if (display.attribute("port").isPresent()) {
                Stream.of("port", "tlsPort").forEach(display::removeAttribute);
                display.setAttribute("autoport", "yes");
            }
            display.attribute("websocket").ifPresent(port -> display.setAttribute("websocket", "-1"));
            display.removeAttribute("socket");
            display.children("listen").forEach(listen -> listen.removeAttribute("socket"));
        }
        devices.children("channel").stream()
                .filter(ClonePlan::hasOwnSocket)
                .forEach(channel -> channel.removeChildren("source"));
        new XmlPath("vsock/cid").element(devices).ifPresent(address -> {
            address.removeAttribute("address");
            address.setAttribute("auto", "yes");
        });
    }

    /** Also sets the UUID in the SMBIOS data, which libvirt requires to match the machine's. */
    public static void setNameAndUuid(XmlElement domain, String name, String uuid) {
        domain.ensure("name").setText(name);
        domain.ensure("uuid").setText(uuid);
        new XmlPath("sysinfo/system/entry[name=uuid]").element(domain).ifPresent(entry -> entry.setText(uuid));
    }

    // libvirt generates a socket path for such a channel.
    private static boolean hasOwnSocket(XmlElement channel) {
        return channel.attribute("type").equals(Optional.of("unix"))
                && channel.childAttribute("target", "type").equals(Optional.of("virtio"))
                && !channel.childAttribute("source", "mode").equals(Optional.of("connect"));
    }

    private static List<Text> sharedWithHost(XmlElement domain) {
        return domain.ensure("devices").children().stream()
                .flatMap(device -> switch (device.name()) {
                    case "hostdev" ->
                        Stream.of(Text.of(
                                "cloning.hostDevice", device.attribute("type").orElse("")));
                    case "serial", "parallel", "console", "channel", "memory" ->
                        hasOwnSocket(device) || device.attribute("type").equals(Optional.of("file"))
                                ? Stream.<Text>empty()
                                : Stream.of("source/@path", "source/@service", "source/path")
                                        .map(path -> new XmlPath(path).get(device))
                                        .filter(place -> !place.isEmpty())
                                        .map(Text::verbatim);
                    default -> Stream.<Text>empty();
                })
                .distinct()
                .toList();
    }

    private static XmlElement element(XmlElement domain, CloneSource.Disk disk) {
        return BackingChain.diskElements(domain).stream()
                .filter(each -> each.childAttribute("target", "dev").equals(Optional.of(disk.target())))
                .findFirst()
                .orElseThrow();
    }

    private static void point(XmlElement disk, Disks.Source source, String format) {
        disk.removeChildren("backingStore");
        source.writeTo(disk);
        disk.ensure("driver").setAttribute("type", format);
    }
}
