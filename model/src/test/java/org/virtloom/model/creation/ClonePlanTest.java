package org.virtloom.model.creation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.storage.ImageSize;
import org.virtloom.model.storage.ImageUse;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.xml.XmlParser;

class ClonePlanTest {
    private static final UUID ORIGINAL = UUID.randomUUID();
    private static final Pool POOL = new Pool("images", "dir", "/i", 0);
    private static final String XML = """
        <domain><name>web</name><uuid>%s</uuid><title>Web</title><os><nvram>/n/old_VARS.fd</nvram></os><metadata><mine/></metadata><devices>
          <disk><driver type='qcow2'/><source file='/i/web.qcow2'/><backingStore/><target dev='vda'/></disk>
          <disk><driver type='raw'/><source file='/i/disguised'/><target dev='vdb'/></disk>
          <disk device='cdrom'><source file='/i/setup.iso'/><target dev='sda'/></disk>
          <interface><mac address='52:54:00:00:00:01'/><target dev='tap7'/></interface>
          <graphics type='vnc' port='5907' autoport='no' passwd='kept'/>
          <serial type='file'><source path='/log/web'/></serial>
          <serial type='dev'><source path='/dev/ttyS0'/></serial>
        </devices></domain>""".formatted(ORIGINAL);

    @Test
    void aCloneSharesNothingThatOnlyOneCanHave() {
        ClonePlan plan = new ClonePlan(source(List.of()), "copy", false, POOL, Set.of("vda"));
        assertThat(plan.blueprint().steps())
                .containsExactly(
                        new Step.Copy("/i/web.qcow2", "images/copy.qcow2"),
                        new Step.Copy("/n/old_VARS.fd", "/n/copy_VARS.fd"));
        assertThat(plan.blueprint().xml())
                .contains("/i/copy.qcow2", "/n/copy_VARS.fd", "setup.iso", "kept", "<mine/>")
                .doesNotContain(ORIGINAL.toString(), "52:54:00:00:00:01", "tap7", "5907", "disguised", "<title>");
        assertThat(plan.findings()).singleElement().asString().contains("/dev/ttyS0");
        assertThat(plan.blueprint().xml()).contains("/log/copy-").doesNotContain("/log/web");
    }

    @Test
    void aLinkedCloneLeavesNoWriterOnItsBase() {
        Blueprint blueprint = new ClonePlan(source(List.of()), "copy", true, POOL, Set.of("vda")).blueprint();
        Step.Redefine original =
                (Step.Redefine) blueprint.steps().get(blueprint.steps().size() - 1);
        assertThat(Stream.of(blueprint.xml(), original.xml())
                        .map(xml -> BackingChain.allOf(XmlParser.parseTrusted(xml)).get(0).images().stream()
                                .map(Disks.Image::source)
                                .toList()))
                .containsExactly(List.of("/i/copy.qcow2", "/i/web.qcow2"), List.of("/i/web-2.qcow2", "/i/web.qcow2"));
        ImageUse twin = new ImageUse(UUID.randomUUID(), "twin", "", List.of("/i/web.qcow2"), false, false);
        assertThat(new ClonePlan(source(List.of(twin)), "copy", true, POOL, Set.of("vda"))
                        .findings()
                        .get(0)
                        .toString())
                .contains("BLOCKER", "twin");
    }

    @Test
    void aRawDiskThatLooksLikeQcow2IsNotCopied() {
        CloneSource source = source(List.of());
        assertThat(source.disks())
                .map(disk -> source.obstacle(disk).toString())
                .containsExactly("", "The machine opens it as raw, but its header says qcow2.");
    }

    private static CloneSource source(List<ImageUse> others) {
        List<ImageUse> uses = Stream.concat(
                        ImageUse.inDomain(ORIGINAL, "web", XmlParser.parseTrusted(XML)).stream(), others.stream())
                .toList();
        List<Volume> volumes = Stream.of("web.qcow2", "disguised")
                .map(name -> new Volume("images", name, "/i/" + name, "qcow2", new ImageSize(9, 1), "", ""))
                .toList();
        return new CloneSource(
                new Domain(ORIGINAL, "web", -1, DomainStatus.of(5, 0), true, false, false),
                XML,
                "/n/old_VARS.fd",
                0,
                new StorageMap(uses, volumes, List.of(), Map.of()),
                List.of(POOL));
    }
}
