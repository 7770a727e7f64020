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
 * What suits an origin and a system on a host. The wizard starts from these values, and the command line takes them all:
 * {@code new InstallPlan(offer, proposal.request(name, pool), volumeNames).blueprint()}.
 */
public record Proposal(HostOffer offer, Origin origin, OsProfile system, MachineDefaults defaults) {
    private static final int LONGEST_NAME = 40;
    private static final long CONTAINER_MIB = 1024;

    /** Empty when the file does not say. */
    public static Optional<OsProfile> systemOf(Installable content, OsCatalog catalog) {
        if (content instanceof Medium medium) {
            return catalog.detect(medium.header().label(), medium.fileName());
        }
        return content instanceof Appliance appliance ? catalog.detect("", appliance.system()) : Optional.empty();
    }

    /** Made from the file's name, or else from the system's. No machine of the host has it. */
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

    /** A system's wish is held to half of the host's memory. An appliance gets what it had. */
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

    /** Secure Boot is on only where the system demands it, since it refuses every unsigned installer. */
    public Hardware.Firmware firmware() {
        Optional<GuestPlatform> able = offer.platform().filter(GuestPlatform::hasUefi);
        // A disk that has its system already boots only as that was installed, and old systems know no UEFI.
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

    /** The default pool, or else one that runs; empty when the host can have none. */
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

    /** The default network, or else one that runs. Without either, user-mode networking, which containers lack. */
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

    /** With every proposed value but these two. It does not serve a cloud image, which needs a login. */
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

    // What follows the architecture in a file's name is about the file, and not about the system.
    private static String stemOf(String file) {
        return file.replaceFirst("(?i)(\\.(iso|img|raw|qcow2?|qed|vmdk|vdi|vhd|xz|gz|zst))+$", "")
                .replaceFirst("(?i)(?<=.)[-_. ](amd64|x86[-_]64|x64|i[36]86|arm64|aarch64)(?![a-z\\d]).*", "");
    }

    private static String tidy(String wanted) {
        String name = wanted.strip().replaceAll("[^\\p{L}\\p{N}_.+-]+", "-");
        return name.substring(0, Math.min(name.length(), LONGEST_NAME)).replaceAll("^[.-]+|[.-]+$", "");
    }
}
