"""Making an RSA key takes a good part of a second, and so does checking one as it is loaded."""

from collections import defaultdict
from contextlib import contextmanager

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa


class Keys:
    """Real keys. A test never gets one twice, nor one that its module's fixtures hold."""

    def __init__(self):
        self.made, self.taken, self.sound = defaultdict(list), {}, set()
        self.make = rsa.generate_private_key

    def install(self, patch):
        patch.setattr(rsa, "generate_private_key", self.take)
        for name in ("load_pem_private_key", "load_der_private_key"):
            patch.setattr(serialization, name, self._checking_once(getattr(serialization, name)))

    def take(self, public_exponent, key_size, backend=None):
        kind = (public_exponent, key_size)
        place = self.taken.get(kind, 0)
        self.taken[kind] = place + 1
        if place == len(self.made[kind]):
            self.made[kind].append(self.make(*kind))
        return self.made[kind][place]

    @contextmanager
    def lent(self):
        """The keys that are taken inside may be taken again afterwards."""
        before = dict(self.taken)
        yield
        self.taken = before

    def _checking_once(self, load):
        def load_key(*args, **kwargs):
            key = load(*args, **kwargs | {"unsafe_skip_rsa_key_validation": True})
            if isinstance(key, rsa.RSAPrivateKey) and key.private_numbers() not in self.sound:
                key = load(*args, **kwargs)
                self.sound.add(key.private_numbers())
            return key

        return load_key
