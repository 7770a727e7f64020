/** Reads the images and appliances of this computer. */
package org.virtloom.connection.media;
