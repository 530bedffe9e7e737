/** Single trials told apart by a latent SVM, with one unknown delay each. */
@NullMarked
package io.neurodrip.core.decoding;

import org.jspecify.annotations.NullMarked;
