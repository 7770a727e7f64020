package org.virtloom.model.device;

import java.security.SecureRandom;
import java.util.HexFormat;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Hardware addresses of virtual interfaces. */
public final class MacAddress {
    private static final SecureRandom RANDOM = new SecureRandom();

    private MacAddress() {}

    /** In QEMU's range. A new interface needs one at once, or the running and saved ones would each get their own. */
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
