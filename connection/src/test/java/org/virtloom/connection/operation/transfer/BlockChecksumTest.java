package org.virtloom.connection.operation.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlockChecksumTest {
    @Test
    void zerosCountTheSameAsDataAndAsHolesAndEveryByteCounts() {
        Random random = new Random(1);
        for (int round = 0; round < 100; round++) {
            BlockChecksum sparse = new BlockChecksum();
            ByteArrayOutputStream whole = new ByteArrayOutputStream();
            for (int piece = 0; piece < 6; piece++) {
                byte[] data = new byte[1 + random.nextInt(3 * Transfer.BLOCK)];
                if (random.nextBoolean()) {
                    random.nextBytes(data);
                    sparse.accept(data);
                } else {
                    sparse.hole(data.length);
                }
                whole.writeBytes(data);
            }
            byte[] bytes = whole.toByteArray();
            long sum = sparse.value();

            assertThat(sparse.length()).isEqualTo(bytes.length);
            assertThat(sumOf(bytes)).isEqualTo(sum);
            bytes[random.nextInt(bytes.length)] ^= 1;
            assertThat(sumOf(bytes)).isNotEqualTo(sum);
        }
    }

    private static long sumOf(byte[] bytes) {
        BlockChecksum sum = new BlockChecksum();
        sum.accept(bytes);
        return sum.value();
    }
}
