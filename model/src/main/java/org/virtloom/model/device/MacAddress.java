package org.virtloom.model.device;

import java.security.SecureRandom;
import java.util.HexFormat;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Hardware addresses of virtual interfaces. */
public final class MacAddress {
    private static final SecureRandom RANDOM = new SecureRandom();

    private MacAddress() {}

    /**
     * A random address in QEMU's range. A new interface needs one from the start, or libvirt would give the live and
     * the persistent interface different addresses.
     */
    public static String random() {
        byte[] tail = new byte[3];
        RANDOM.nextBytes(tail);
        return "52:54:00:" + HexFormat.ofDelimiter(":").formatHex(tail);
    }

    public static void check(String address) throws InputException {
        if (!address.matches("\\p{XDigit}[02468aceACE](:\\p{XDigit}{2}){5}")) {
            throw new InputException(Text.of("interfaces.badMac"));
        }
    }
}
