"""What tests share must hide nothing from them."""

import io

import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from matplotlib.figure import Figure


def drawn(height=2.0, label="Acid", ending=" t"):
    figure = Figure()
    axes = figure.subplots()
    axes.plot([1.0, height])
    axes.set_ylabel(label)
    axes.yaxis.set_major_formatter(lambda value, _: f"{value}{ending}")
    figure.savefig(output := io.StringIO(), format="svg")
    return output.getvalue()


@pytest.mark.parametrize("change", [{"height": 2.001}, {"label": "Urea"}, {"ending": " kg"}])
def test_only_an_identical_figure_is_not_drawn_again(change):
    """Each real drawing has ids of its own."""
    assert drawn() == drawn() != drawn(**change)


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
