package org.virtloom.model.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.Size;
import org.virtloom.model.text.InputException;

@Tag("editing")
class CpuSetPropertiesTest {
    @Property(seed = "1")
    void anyMapOfUpTo2048CpusSurvivesAsText(@ForAll @Size(max = 256) byte[] map) throws InputException {
        assertThat(CpuSet.parse(CpuSet.ofMap(map).toString())).isEqualTo(CpuSet.ofMap(map));
    }
}
