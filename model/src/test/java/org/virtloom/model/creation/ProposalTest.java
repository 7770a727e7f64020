package org.virtloom.model.creation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.virtloom.model.device.DisplayDevices;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.os.OsCatalog;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

class ProposalTest {
    private static final String CAPABILITIES = """
        <capabilities><host><cpu><arch>x86_64</arch></cpu></host>
          <guest><os_type>hvm</os_type><arch name='aarch64'><machine>virt</machine><domain type='qemu'/></arch></guest>
          <guest><os_type>hvm</os_type><arch name='sparc'><machine>SS-5</machine><domain type='qemu'/></arch></guest>
          <guest><os_type>hvm</os_type><arch name='x86_64'><machine>q35</machine><domain type='qemu'/><domain type='kvm'/></arch></guest>
        </capabilities>""";

    @Test
    void theHostsOwnArchitectureComesFirstAndBoardsAreLeftOut() {
        assertThat(platforms())
                .map(platform -> platform.architecture() + " " + platform.hypervisor())
                .containsExactly("x86_64 kvm", "aarch64 qemu");
    }

    @Test
    void theNameComesFromTheFileAndIsFree() {
        Map.of(
                        "debian-13.1.0-amd64-netinst.iso",
                        "debian-13.1.0",
                        "My disk (1).vmdk.xz",
                        "My-disk-1",
                        "taken.iso",
                        "taken-2",
                        "….iso",
                        "linux")
                .forEach((file, name) ->
                        assertThat(proposal("", file, "linux").name()).isEqualTo(name));
    }

    @Test
    void windowsGetsTheFeaturesThatTheHostOffersAndTheyNeed() throws InputException {
        XmlElement domain = machine(
                "<features><hyperv><enum name='features'><value>relaxed</value><value>vpindex</value><value>stimer</value><value>ipi</value><value>evmcs</value></enum></hyperv></features>",
                "windows-10");
        assertThat(domain.child("features", "hyperv").orElseThrow().children())
                .map(XmlElement::name)
                .containsExactly("relaxed", "vpindex", "ipi");
        assertThat(domain.toXml()).contains("hypervclock");
    }

    @Test
    void withoutSpiceADesktopGetsVncAndItsClipboard() throws InputException {
        XmlElement domain =
                machine("<devices><graphics><enum name='type'><value>vnc</value></enum></graphics></devices>", "linux");
        assertThat(DisplayDevices.hasDisplay(domain, "vnc") && DisplayDevices.hasAgentChannel(domain, "vnc"))
                .isTrue();
        assertThat(domain.toXml()).doesNotContain("spicevmc");
    }

    private static XmlElement machine(String described, String system) throws InputException {
        Proposal proposal = proposal(described, "setup.iso", system);
        return XmlParser.parse(
                new InstallPlan(proposal.offer(), proposal.request(proposal.name(), proposal.pool()), List.of()).xml());
    }

    private static Proposal proposal(String described, String file, String system) {
        GuestPlatform platform = platforms()
                .get(0)
                .with(XmlParser.parseTrusted("<domainCapabilities>" + described + "</domainCapabilities>"));
        HostOffer offer = new HostOffer(
                platforms(),
                Optional.of(platform),
                List.of(new Pool("images", "dir", "/images", 0)),
                Map.of(),
                List.of(),
                Optional.empty(),
                true,
                new HostInfo("", "", 4, 0),
                List.of("taken"));
        return new Proposal(
                offer,
                Origin.of(new Medium(Optional.empty(), "/isos/" + file, new ImageHeader("iso", 1, ""))),
                OsCatalog.builtIn().byId(system).orElseThrow(),
                MachineDefaults.USUAL);
    }

    private static List<GuestPlatform> platforms() {
        return GuestPlatform.allOf(XmlParser.parseTrusted(CAPABILITIES));
    }
}
