package org.virtloom.model.creation;

import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.os.OsCatalog;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.storage.Pool;

/**
 * The proposed settings for an installation source and a guest OS on a host. The wizard starts from these values, and
 * the command line uses them unchanged:
 * {@code new InstallPlan(offer, proposal.request(name, pool), volumeNames).blueprint()}.
 */
public record Proposal(HostOffer offer, Origin origin, OsProfile system, MachineDefaults defaults) {
    private static final int LONGEST_NAME = 40;
    private static final long CONTAINER_MIB = 1024;

    /** The guest OS of a file; empty if it cannot be detected. */
    public static Optional<OsProfile> systemOf(Installable content, OsCatalog catalog) {
        if (content instanceof Medium medium) {
            return catalog.detect(medium.header().label(), medium.fileName());
        }
        return content instanceof Appliance appliance ? catalog.detect("", appliance.system()) : Optional.empty();
    }

    /** A machine name that is free on the host, made from the file name or else from the OS name. */
    public String name() {
        String fallback = origin instanceof Origin.Container
                ? "container"
                : CloudSeed.hostNameFor(system.name().replaceFirst("^Microsoft |(?<=^Old Linux).*", ""));
        String wanted = appliance()
                .map(Appliance::name)
                .or(() -> origin.mainImage().map(image -> stemOf(image.fileName())))
                .map(Proposal::tidy)
                .filter(name -> !name.isEmpty())
                .orElse(fallback);
        return new FreeNames(offer.machineNames()).take(wanted, "");
    }

    /** The memory recommended for the OS, but at most half of the host's. An appliance keeps its own size. */
    public long memoryMib() {
        long half = offer.info().memoryBytes() > 0 ? offer.info().memoryBytes() >> 21 : Long.MAX_VALUE;
        long wanted = origin instanceof Origin.Container
                ? CONTAINER_MIB
                : system.resources().memoryMib();
        return appliance().map(Appliance::memoryMib).orElse(Math.min(wanted, half));
    }

    public int vcpus() {
        return appliance()
                .map(Appliance::vcpus)
                .orElse(Math.min(
                        system.resources().vcpus(), Math.max(1, offer.info().cpus())));
    }

    /** Secure Boot is on only if the OS requires it, since it rejects every unsigned installer. */
    public Hardware.Firmware firmware() {
        Optional<GuestPlatform> able = offer.platform().filter(GuestPlatform::hasUefi);
        // An installed OS boots only with the firmware that it was installed with, and old systems lack UEFI.
        boolean preferred = defaults.firmware() == MachineDefaults.Firmware.UEFI
                && system.has(OsProfile.Trait.Q35)
                && !(origin instanceof Origin.Disk);
        if (able.isEmpty()
                || !appliance()
                        .map(Appliance::uefi)
                        .orElse(system.has(OsProfile.Trait.NEEDS_UEFI)
                                || !able.get().isPc()
                                || preferred)) {
            return Hardware.Firmware.OWN;
        }
        boolean secure = appliance().map(Appliance::secureBoot).orElse(system.has(OsProfile.Trait.NEEDS_TPM));
        return secure && able.get().hasSecureBoot() ? Hardware.Firmware.SECURE_BOOT : Hardware.Firmware.UEFI;
    }

    public long diskBytes() {
        return Math.max(system.resources().diskGib() << 30, leastDiskBytes());
    }

    /** An overlay cannot be smaller than its image. */
    public long leastDiskBytes() {
        return origin instanceof Origin.Cloud cloud && cloud.image() instanceof Origin.Present image
                ? image.medium().header().capacity()
                : 0;
    }

    /** The default pool, or else an active one; empty if the host cannot have a pool. */
    public String pool() {
        return offer.pools().stream()
                .filter(Pool::canMakeDisks)
                .min(Comparator.comparing((Pool pool) -> !pool.name().equals(HostOffer.DEFAULT))
                        .thenComparing(Pool::isNamedForBackups)
                        .thenComparing(pool -> offer.poolSetups().containsKey(pool.name()))
                        .thenComparing(pool -> !pool.holdsFiles()))
                .map(Pool::name)
                .orElse("");
    }

    /** The default network, or else an active one, or else user-mode networking, which containers cannot use. */
    public Optional<Hardware.Nic> nic() {
        Optional<String> network = offer.networks().stream()
                .filter(each -> each.state().active() || each.name().equals(HostOffer.DEFAULT))
                .map(VirtualNetwork::name)
                .min(Comparator.comparing(name -> !name.equals(HostOffer.DEFAULT)))
                .or(() -> offer.newNetwork().map(NewNetwork::name));
        return network.map(name -> new Hardware.Nic("network", name, MacAddress.random()))
                .or(() -> offer.platform()
                        .filter(GuestPlatform::isQemu)
                        .map(qemu -> new Hardware.Nic("user", "", MacAddress.random())))
                .filter(nic -> appliance()
                        .filter(known -> known.networkCards().isEmpty())
                        .isEmpty());
    }

    /** A request with the proposed values, this name and this pool. Not for cloud images, which need a login. */
    public MachineRequest request(String name, String pool) {
        return new MachineRequest(
                origin,
                new Hardware(name, UUID.randomUUID(), system, memoryMib(), vcpus(), firmware(), nic(), defaults),
                pool,
                origin.needsEmptyDisk() || origin.needsOverlay() ? diskBytes() : 0,
                Optional.empty(),
                Optional.empty());
    }

    private Optional<Appliance> appliance() {
        return origin instanceof Origin.Imported imported ? Optional.of(imported.appliance()) : Optional.empty();
    }

    // The part of a file name after the architecture describes the file, not the OS.
    private static String stemOf(String file) {
        return file.replaceFirst("(?i)(\\.(iso|img|raw|qcow2?|qed|vmdk|vdi|vhd|xz|gz|zst))+$", "")
                .replaceFirst("(?i)(?<=.)[-_. ](amd64|x86[-_]64|x64|i[36]86|arm64|aarch64)(?![a-z\\d]).*", "");
    }

    private static String tidy(String wanted) {
        String name = wanted.strip().replaceAll("[^\\p{L}\\p{N}_.+-]+", "-");
        return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("^[.-]+|[.-]+$", "");
    }
}
