"""What tests share must hide nothing from them."""

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa


@pytest.fixture(scope="module")
def held():
    return rsa.generate_private_key(65537, 2048)


def test_no_key_is_given_twice(held):
    keys = [held, *(rsa.generate_private_key(65537, 2048) for _ in range(2))]
    assert len({key.private_numbers() for key in keys}) == 3


def test_a_damaged_key_is_refused_although_the_sound_one_was_loaded(held):
    plain = (serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    sound = held.private_bytes(serialization.Encoding.DER, *plain)
    serialization.load_der_private_key(sound, None)
    with pytest.raises(ValueError, match="Invalid private key"):
        serialization.load_der_private_key(sound[:-1] + bytes([sound[-1] ^ 1]), None)
