package org.virtloom.model.edit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainStatus;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("editing")
class EditPlanTest {
    private static final String SAVED = """
            <domain type='kvm' xmlns:q='urn:q'>
              <name>web</name><uuid>00000000-0000-4000-8000-000000000001</uuid>
              <metadata><x:note xmlns:x='urn:x'>keep <x:b>this</x:b> &amp; that</x:note></metadata>
              <memory unit='GiB'>2</memory><vcpu current='2'>4</vcpu>
              <os><type>hvm</type><boot dev='cdrom'/><boot dev='hd'/></os>
              <future thing='1'/>
              <devices>
                <disk type='file' device='disk'><source file='/a'/><target dev='vda' bus='virtio'/></disk>
                <disk type='file' device='cdrom'><source file='/b.iso'/><target dev='sda' bus='sata'/></disk>
                <interface type='network'><mac address='52:54:00:00:00:01'/><source network='lan'/></interface>
                <serial type='pty'><target port='0'/></serial>
                <console type='pty'><target type='serial' port='0'/></console>
                <graphics type='vnc' passwd='a&amp;b&lt;"c'/>
              </devices>
              <q:extra/>
            </domain>""";
    private static final Documents RUNNING =
            new Documents(Optional.of(SAVED.replace("type='kvm'", "type='kvm' id='1'")), Optional.of(SAVED));
    private static final String NIC = "interface 52:54:00:00:00:01 #1";

    @Test
    void aTitleChangesOneLineAndIsEscapedOnce() throws InputException {
        EditPlan plan = plan(domain -> DomainSetting.TITLE.write(domain, "a&b <i>"));
        assertThat(plan.steps()).containsExactly(new LiveStep.Describe(true, "a&b <i>"));
        assertThat(plan.needsRestart()).isFalse();
        assertThat(plan.saved().orElseThrow().changedLines()).containsExactly("+  <title>a&amp;b &lt;i&gt;</title>");
        assertThat(plan.saved().orElseThrow().after())
                .contains(
                        "keep <x:b>this</x:b> &amp; that", "<q:extra/>", "<future thing=\"1\"/>", "a&amp;b&lt;&quot;c");
    }

    @Test
    void whatCannotBeDoneLiveWaitsOrIsRefused() throws InputException {
        Mutation bigger = domain -> {
            DomainSetting.VCPUS.write(domain, "3");
            DomainSetting.MAXIMUM_VCPUS.write(domain, "8");
        };
        assertThat(plan(bigger).steps()).containsExactly(new LiveStep.SetVcpus(3));
        assertThat(plan(bigger).needsRestart()).isTrue();
        assertThatThrownBy(() -> EditPlan.of(RUNNING, Scope.RUNNING, bigger))
                .hasMessageContaining("cannot change while the machine is running");
        assertThat(EditPlan.of(RUNNING, Scope.SAVED, bigger).steps()).isEmpty();
        assertThat(plan(Mutation.removeDevice("disk sda #1")).steps()).isEmpty();
    }

    @Test
    void aLargerMaximumLeavesTheCurrentSizeAlone() throws InputException {
        XmlElement domain = XmlParser.parse("<domain><memory>1024</memory><vcpu>2</vcpu></domain>");
        DomainSetting.MAXIMUM_VCPUS.write(domain, "8");
        DomainSetting.MAXIMUM_MEMORY.write(domain, "4");
        assertThat(List.of(DomainSetting.VCPUS.read(domain), DomainSetting.MEMORY.read(domain)))
                .containsExactly("2", "1");
    }

    @Test
    void anUpdateCarriesOnlyWhatCanChangeLive() throws InputException {
        EditPlan plan = plan(Mutation.onDevice(NIC, nic -> {
            DeviceSetting.LINK_DOWN.write(nic, Setting.ON);
            DeviceSetting.NIC_MODEL.write(nic, "e1000");
        }));
        assertThat(plan.needsRestart()).isTrue();
        assertThat(((LiveStep.OnDevice) plan.steps().get(0)).xml())
                .contains("<link state=\"down\"/>", "network=\"lan\"")
                .doesNotContain("e1000");
    }

    @Test
    void commandsAreQuotedAndHoldNoPassword() throws InputException {
        Domain web = new Domain(new UUID(0, 1), "web", 1, DomainStatus.of(1, 1), true, false, false);
        EditPlan plan = plan(domain -> {
            Mutation.onDevice("graphics vnc #1", display -> DeviceSetting.PASSWORD.write(display, "se\"cret"))
                    .apply(domain);
            Mutation.onDevice("disk vda #1", disk -> Tunable.READ_RATE.write(disk, "1.5"))
                    .apply(domain);
        });
        assertThat(plan.virshCommands(LibvirtUri.local("qemu", "/system"), web))
                .contains(
                        "blkdeviotune web vda --total-bytes-sec 0 --read-bytes-sec 1572864 ",
                        "| virsh -c qemu:///system update-device web /dev/stdin --live",
                        "edit web")
                .doesNotContain("cret");
    }

    @Test
    void onlyOthersChangesThatMatterOvertake() throws InputException {
        Mutation title = domain -> DomainSetting.TITLE.write(domain, "mine");
        BiFunction<String, String, Documents> changed = (live, saved) -> new Documents(
                RUNNING.live().map(xml -> xml.replace("<future", live + "<future")),
                Optional.of(SAVED.replace("<future", saved + "<future")));
        assertThat(EditPlan.of(changed.apply("<currentMemory>5</currentMemory>", ""), Scope.BOTH, title)
                        .isOvertakenSince(plan(title)))
                .isFalse();
        assertThat(EditPlan.of(changed.apply("<title>theirs</title>", ""), Scope.BOTH, title)
                        .isOvertakenSince(plan(title)))
                .isTrue();
        assertThat(EditPlan.of(changed.apply("", "<description/>"), Scope.BOTH, title)
                        .isOvertakenSince(plan(title)))
                .isTrue();
    }

    @Test
    void aWrittenDocumentMustKeepItsUuid() {
        assertThatThrownBy(() -> EditPlan.replacing(RUNNING, SAVED.replace("8000", "8001")))
                .hasMessageContaining("second machine");
    }

    @Test
    void theOlderBootListBecomesDeviceOrders() throws InputException {
        XmlElement domain = XmlParser.parse(SAVED);
        assertThat(BootOrder.read(domain)).containsExactly("disk sda #1", "disk vda #1");
        BootOrder.write(domain, List.of(NIC, "disk vda #1"));
        assertThat(BootOrder.read(domain)).containsExactly(NIC, "disk vda #1");
        assertThat(domain.child("os", "boot")).isEmpty();
    }

    @Test
    void aSerialPortTakesItsConsoleAlong() throws InputException {
        assertThat(plan(Mutation.removeDevice("serial 0 #1"))
                        .saved()
                        .orElseThrow()
                        .after())
                .doesNotContain("<serial", "<console");
    }

    @Test
    void anErrorIsPinnedToTheChangedLineThatItNames() {
        String written = SAVED.replace("web", "www").replace("bus='sata'", "bus='sat'");
        assertThat(ErrorLine.locate("unknown disk bus type 'sat'", SAVED, written))
                .isEqualTo(9);
        assertThat(ErrorLine.locate("something else", SAVED, written)).isEqualTo(2);
        assertThat(ErrorLine.locate("(domain_definition):7: mismatch", SAVED, written))
                .isEqualTo(7);
    }

    private static EditPlan plan(Mutation mutation) throws InputException {
        return EditPlan.of(RUNNING, Scope.BOTH, mutation);
    }
}
