package org.virtloom.model.edit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.MemorySize;
import org.virtloom.model.setting.VcpuCount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

@Tag("editing")
class MachineSizeTest {
    private static final String ONE_CELL =
            "<cpu><topology sockets='2' dies='1' cores='1' threads='2'/><numa><cell id='0' cpus='0-3' memory='2' unit='GiB'/></numa></cpu>";
    private static final String TWO_CELLS =
            "<cpu><numa><cell cpus='0-1' memory='1048576'/><cell cpus='2-3' memory='1048576'/></numa></cpu>";

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void theMaximumAndTheCellFollowTheMemory(long gibibytes) throws InputException {
        XmlElement domain = machine(ONE_CELL);
        MemorySize.set(domain, gibibytes << 30);
        assertThat(values(domain, "memory", "currentMemory", "cpu/numa/cell/@memory"))
                .containsOnly(Long.toString(gibibytes << 20));
    }

    @Test
    void aMaximumThatWasSetApartStaysUntilItIsPassed() throws InputException {
        XmlElement domain = machine("<currentMemory unit='GiB'>1</currentMemory>");
        MemorySize.set(domain, 512L << 20);
        assertThat(DomainSetting.MAXIMUM_MEMORY.read(domain)).isEqualTo("2048");
        MemorySize.set(domain, 3L << 30);
        assertThat(DomainSetting.MAXIMUM_MEMORY.read(domain)).isEqualTo("3072");
    }

    @Test
    void memoryModulesKeepTheirShareAndTheirRoom() throws InputException {
        XmlElement domain = machine("<maxMemory slots='2' unit='GiB'>3</maxMemory>" + ONE_CELL
                + "<devices><memory model='dimm'><target><size unit='GiB'>1</size></target></memory></devices>");
        MemorySize.set(domain, 4L << 30);
        assertThat(values(domain, "maxMemory", "memory", "cpu/numa/cell/@memory"))
                .containsExactly("4194304", "4194304", "3145728");
        assertThatThrownBy(() -> MemorySize.set(domain, 1L << 30)).hasMessageContaining("modules alone have 1 GiB");
    }

    @ParameterizedTest
    @CsvSource({"8,2,2,2,0-7", "6,1,3,2,0-5", "5,1,5,1,0-4", "1,1,1,1,0"})
    void theTopologyAndTheCellFollowTheVcpus(String count, String sockets, String cores, String threads, String cell)
            throws InputException {
        XmlElement domain = machine(ONE_CELL);
        VcpuCount.set(domain, Integer.parseInt(count));
        assertThat(values(
                        domain,
                        "vcpu",
                        "cpu/topology/@sockets",
                        "cpu/topology/@cores",
                        "cpu/topology/@threads",
                        "cpu/numa/cell/@cpus"))
                .containsExactly(count, sockets, cores, threads, cell);
    }

    @Test
    void tuningGoesWithItsVcpus() throws InputException {
        XmlElement domain = machine(
                "<cputune><vcpupin vcpu='1' cpuset='7'/><vcpupin vcpu='3' cpuset='8'/><vcpusched vcpus='0-3' scheduler='batch'/></cputune>");
        VcpuCount.set(domain, 2);
        assertThat(domain.toXml()).contains("cpuset=\"7\"", "vcpus=\"0-1\"").doesNotContain("cpuset=\"8\"");
    }

    @Test
    void severalCellsKeepTheirMaximum() throws InputException {
        XmlElement domain = machine(TWO_CELLS);
        VcpuCount.set(domain, 2);
        MemorySize.set(domain, 1L << 30);
        assertThat(values(domain, "vcpu", "vcpu/@current", "memory", "currentMemory"))
                .containsExactly("4", "2", "2", "1048576");
        assertThatThrownBy(() -> VcpuCount.set(domain, 5)).hasMessageContaining("2 NUMA cells");
        assertThatThrownBy(() -> MemorySize.set(domain, 3L << 30)).hasMessageContaining("2 NUMA cells");
    }

    @Test
    void aRunningMachineGetsWhatItCanTakeAndTheRestWaits() throws InputException {
        EditPlan less = onRunning("", domain -> MemorySize.set(domain, 1L << 30));
        assertThat(less.steps()).containsExactly(new LiveStep.SetMemory(1 << 20));
        assertThat(less.needsRestart()).isFalse();
        for (Mutation later : List.<Mutation>of(
                domain -> MemorySize.set(domain, 4L << 30),
                domain -> VcpuCount.set(domain, 8),
                domain -> VcpuCount.set(domain, 3))) {
            assertThat(onRunning("", later).steps()).isEmpty();
            assertThat(onRunning("", later).needsRestart()).isTrue();
        }
        assertThat(onRunning(
                                "<vcpus><vcpu id='3' enabled='yes' hotpluggable='yes'/></vcpus>",
                                domain -> VcpuCount.set(domain, 3))
                        .steps())
                .containsExactly(new LiveStep.SetVcpus(3));
    }

    private static EditPlan onRunning(String more, Mutation mutation) throws InputException {
        XmlElement live = machine(more);
        live.setAttribute("id", "1");
        return EditPlan.of(
                new Documents(Optional.of(live.toXml()), Optional.of(machine("").toXml())), Scope.BOTH, mutation);
    }

    private static XmlElement machine(String more) {
        return XmlParser.parseTrusted(
                "<domain type='kvm'><memory unit='GiB'>2</memory><vcpu>4</vcpu>" + more + "</domain>");
    }

    private static List<String> values(XmlElement domain, String... paths) {
        return Stream.of(paths).map(path -> new XmlPath(path).get(domain)).toList();
    }
}
