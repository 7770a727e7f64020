package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.creation.Hardware;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.creation.MachineRequest;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.creation.Step;
import org.virtloom.model.device.MacAddress;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.storage.NewPool;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.PoolSource;
import org.virtloom.model.storage.PoolType;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Operations;
import org.virtloom.tests.lab.Plans;
import org.virtloom.tests.operation.Samples;

/** Checks the wizard's XML and its rollback against a real daemon. */
@LabTest
@Tag("creation")
class ProvisioningTest {
    private static final Pool IMAGES = new Pool("images", "dir", "/images", 0);

    @TempDir
    Path folder;

    @Test
    void theXmlOfEveryProfileIsValidAndAccepted(LabHost host) throws IOException {
        try (Driver real = Drivers.open(host.uri());
                Driver simulated = Drivers.open("test:///default")) {
            GuestPlatform lab = Plans.offer(real, host).platform().orElseThrow();
            // It has KVM and a TPM, which the lab may lack.
            GuestPlatform rich =
                    Plans.offer(simulated, "test:///default", "").platform().orElseThrow();
            GuestPlatform arm = new GuestPlatform("hvm", "kvm", "aarch64", List.of("virt"), rich.domainCapabilities());
            GuestPlatform xen = new GuestPlatform("hvm", "xen", "x86_64", List.of("xenfv"), rich.domainCapabilities());
            GuestPlatform paravirtual =
                    new GuestPlatform("xen", "xen", "x86_64", List.of("xenpv"), rich.domainCapabilities());
            List<OsProfile> profiles = new ArrayList<>(OsProfile.builtIn());
            profiles.add(new OsProfile(
                    "http://example.invalid/os/1",
                    "From osinfo",
                    "",
                    Set.of(OsProfile.Trait.VIRTIO),
                    new OsProfile.Resources(1, 1, 1),
                    List.of()));
            for (OsProfile profile : profiles) {
                for (String xml : (profile.has(OsProfile.Trait.NEEDS_TPM)
                                ? Stream.of(lab, rich, arm, xen, paravirtual)
                                : Stream.of(lab, rich, arm))
                        .flatMap(platform -> documents(platform, profile))
                        .toList()) {
                    Commands.output(
                            "virt-xml-validate",
                            Files.writeString(folder.resolve("domain.xml"), xml).toString(),
                            "domain");
                }
                documents(lab, profile)
                        .forEach(xml -> real.call(new DomainUndefine(
                                        real.call(new DomainDefine(xml, 0)).join(), Flags.Undefine.NVRAM))
                                .join());
            }
        }
    }

    @Test
    void theXmlOfEveryKindOfPoolIsValid() throws IOException {
        for (PoolType type : PoolType.values()) {
            PoolSource source = switch (type) {
                case DIR -> new PoolSource("", "", "", List.of());
                case FS -> new PoolSource("", "", "", List.of("/dev/sdz1"));
                case NETFS -> new PoolSource("store.invalid", "/export", "", List.of());
                case LOGICAL, ZFS -> new PoolSource("", "", "group", List.of("/dev/sdz1"));
                case ISCSI -> new PoolSource("store.invalid", "", "", List.of("iqn.2024-01.invalid.store:a"));
                case RBD -> new PoolSource("store.invalid", "", "rbd", List.of());
            };
            String user = type == PoolType.ISCSI || type == PoolType.RBD ? "admin" : "";
            String xml = new NewPool(
                            "pool",
                            type,
                            "/mnt/pool",
                            source,
                            user,
                            UUID.randomUUID().toString())
                    .toXml();
            Commands.output(
                    "virt-xml-validate",
                    Files.writeString(folder.resolve("pool.xml"), xml).toString(),
                    "storagepool");
        }
    }

    @Test
    void aCancelInTheMiddleOfAnUploadTakesBackWhatCameBefore(LabHost host) throws IOException {
        Path pool = host.folder().resolve("cancelled");
        host.virsh("pool-create-as", "cancelled", "dir", "--target", pool.toString(), "--build");
        try {
            host.virsh("vol-create-as", "cancelled", "older", "1M");
            List<Step> steps = List.of(
                    new Step.Create(new NewVolume("cancelled", "disk", 1 << 30, "qcow2"), Optional.empty()),
                    new Step.Import(
                            Samples.image(Files.write(folder.resolve("large"), new byte[8 << 20])),
                            "cancelled",
                            "large"));
            try (Driver driver = Drivers.open(host.uri())) {
                Blueprint blueprint = Blueprint.of(steps, plain("never", UUID.randomUUID()), List.of(), List.of());
                Outcome<UUID> outcome = Operations.run(
                        driver,
                        target -> new CreateMachine(target, blueprint, true),
                        job -> job.listen(() -> job.progress().ifPresent(figures -> job.cancel())));
                assertThat(outcome.kind()).isEqualTo(Outcome.Kind.CANCELLED);
            }
            assertThat(pool.toFile().list()).containsExactly("older");
            assertThat(host.virsh("list", "--all")).doesNotContain("never");
        } finally {
            host.virsh("pool-destroy", "cancelled");
        }
    }

    @Test
    void aDocumentNeverReplacesAMachine(LabHost host) {
        try (LabGuest guest = LabGuest.define(host, "incumbent")) {
            String before = guest.virsh("dumpxml");
            for (String name : List.of("incumbent", "other")) {
                assertThat(Operations.refusal(
                                make(host, Blueprint.of(List.of(), plain(name, guest.uuid()), List.of(), List.of()))))
                        .contains("incumbent");
            }
            assertThat(guest.virsh("dumpxml")).isEqualTo(before);
        }
    }

    @Test
    void aLinkedCloneThatFailsLeavesItsOriginalAsItWas(LabHost host) {
        Path pool = host.folder().resolve("overlays");
        host.virsh("pool-create-as", "overlays", "dir", "--target", pool.toString(), "--build");
        try (LabGuest guest = LabGuest.define(host, "original");
                Driver driver = Drivers.open(host.uri())) {
            String before = guest.virsh("dumpxml");
            CloneSource source = new Cloning(driver)
                    .survey(new Domains(driver).read(guest.uuid()).join().orElseThrow())
                    .join();
            Blueprint clone = new ClonePlan(
                            source, "copy", true, new Pool("overlays", "dir", pool.toString(), 0), Set.of("vda"))
                    .blueprint();
            Blueprint refused = new Blueprint(
                    clone.steps(),
                    clone.xml().replace("<os>", "<cpu mode='odd'/><os>"),
                    clone.claims(),
                    clone.original(),
                    clone.newUuid());
            assertThat(Operations.refusal(make(host, refused))).contains("odd");
            assertThat(guest.virsh("dumpxml")).isEqualTo(before);
            assertThat(pool).isEmptyDirectory();

            guest.virsh("start", "--paused");
            assertThat(Operations.refusal(make(host, clone))).contains("was started in the meantime");
            assertThat(pool).isEmptyDirectory();
        } finally {
            host.virsh("pool-destroy", "overlays");
        }
    }

    @Test
    void variablesThatAnotherMachineNamesOutliveADeletion(LabHost host) {
        Path variables = host.write("shared_VARS.fd", "variables");
        UUID first = UUID.randomUUID();
        UUID second = UUID.randomUUID();
        try (Driver driver = Drivers.open(host.uri())) {
            for (UUID uuid : List.of(first, second)) {
                host.define(plain("twin-" + uuid, uuid)
                        .replace(
                                "</os>",
                                "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader><nvram>"
                                        + variables + "</nvram></os><features><acpi/></features>"));
            }
            delete(driver, first);
            assertThat(variables).exists();
            delete(driver, second);
            assertThat(variables).doesNotExist();
        } finally {
            Stream.of(first, second).forEach(host::discard);
        }
    }

    private static void delete(Driver driver, UUID uuid) {
        Domain domain = new Domains(driver).read(uuid).join().orElseThrow();
        Operations.succeed(driver, host -> new DeleteMachine(host, domain, List.of()));
    }

    private static Outcome<UUID> make(LabHost host, Blueprint blueprint) {
        try (Driver driver = Drivers.open(host.uri())) {
            return Operations.run(driver, target -> new CreateMachine(target, blueprint, false));
        }
    }

    private static String plain(String name, UUID uuid) {
        return "<domain type='qemu'><name>%s</name><uuid>%s</uuid><memory>65536</memory><os><type>hvm</type></os></domain>"
                .formatted(name, uuid);
    }

    private static Stream<String> documents(GuestPlatform platform, OsProfile profile) {
        Origin.Image disc =
                new Origin.Present(new Medium(Optional.empty(), "/images/a&b.iso", new ImageHeader("iso", 1, "")));
        HostOffer offer = new HostOffer(
                List.of(platform),
                Optional.of(platform),
                List.of(IMAGES, new Pool("group", "logical", "/dev/group", 0)),
                Map.of(),
                List.of(),
                Optional.empty(),
                true,
                new HostInfo("", "", 0, 0),
                List.of());
        MachineDefaults other = new MachineDefaults(
                MachineDefaults.Display.VNC,
                MachineDefaults.DiskFormat.RAW,
                MachineDefaults.Cpu.HOST_MODEL,
                MachineDefaults.Firmware.BIOS);
        BiFunction<Hardware.Firmware, Hardware.Nic, Hardware> hardware = (firmware, nic) -> new Hardware(
                "it's <new>",
                UUID.randomUUID(),
                profile,
                512,
                2,
                firmware,
                Optional.of(nic),
                nic.type().equals("bridge") ? other : MachineDefaults.USUAL);
        return Stream.of(
                        new MachineRequest(
                                new Origin.Disc(disc),
                                hardware.apply(
                                        platform.isPc() ? Hardware.Firmware.SECURE_BOOT : Hardware.Firmware.UEFI,
                                        new Hardware.Nic("user", "", MacAddress.random())),
                                "images",
                                1 << 30,
                                Optional.empty(),
                                Optional.of(new MachineRequest.Drivers(disc, true))),
                        new MachineRequest(
                                new Origin.Empty(true),
                                hardware.apply(
                                        Hardware.Firmware.OWN, new Hardware.Nic("bridge", "br0", MacAddress.random())),
                                "group",
                                1 << 30,
                                Optional.empty(),
                                Optional.empty()),
                        new MachineRequest(
                                new Origin.Cloud(disc),
                                hardware.apply(
                                        Hardware.Firmware.OWN,
                                        new Hardware.Nic("network", "default", MacAddress.random())),
                                "images",
                                1 << 30,
                                Optional.of(new CloudSeed("new", "ada", List.of(), "secret")),
                                Optional.empty()))
                .map(request -> Plans.of(offer, request).xml());
    }
}
