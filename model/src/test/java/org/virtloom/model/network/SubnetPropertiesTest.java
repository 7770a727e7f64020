package org.virtloom.model.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.InputException;

class SubnetPropertiesTest {
    @Property(seed = "7")
    void anAddressReadsBackFromItsText(@ForAll long high, @ForAll long low) throws InputException {
        Ip v6 = new Ip(
                new BigInteger(
                        1, ByteBuffer.allocate(16).putLong(high).putLong(low).array()),
                true);
        Ip v4 = new Ip(BigInteger.valueOf(low & 0xffffffffL), false);
        assertThat(List.of(Ip.parse(v6.toString()), Ip.parse(v4.toString()))).containsExactly(v6, v4);
    }

    @Property(seed = "7")
    void aRangeLiesInItsSubnetAndSparesTheHost(@ForAll int bits, @ForAll int length) {
        Subnet any = new Subnet(new Ip(BigInteger.valueOf(bits & 0xffffffffL), false), 8 + Math.floorMod(length, 23));
        Assume.that(!any.address().equals(any.first()) && !any.address().equals(any.last()));
        List<Ip> range = any.dhcpRange();
        assertThat(range).isSorted().allMatch(any::contains).doesNotContain(any.first(), any.last());
        assertThat(any.address().compareTo(range.get(0)) < 0 || any.address().compareTo(range.get(1)) > 0)
                .isTrue();
    }

    @Test
    void whatIsNoSubnetIsRefused() {
        assertThat(List.of("10.0.0.0", "10.0.0.0/31", "010.0.0.0/24", "10.0.0.255/24", "host.invalid/24", "fd00::/64"))
                .allSatisfy(text ->
                        assertThatThrownBy(() -> Subnet.parse(text, false)).isInstanceOf(InputException.class));
    }
}
