/** libvirt's frames and their encoding. */
package org.virtloom.connection.wire;
