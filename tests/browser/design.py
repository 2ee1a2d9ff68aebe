"""Typing an example's design into the forms, and taking it to registration."""

from accounts.fields import plain
from design import examples
from methodologies import catalogue
from methodologies.core.schema import describe
from methodologies.design.steps import steps
from pages.schema_form.form import ROOT
from pages.schema_form.inputs import flatten


def type_in(visitor, flat):
    page = visitor.page
    for name in (name.removesuffix("@rows") for name in flat if name.endswith("@rows")):
        while page.locator(f'[name="{name}@rows"]').input_value() != flat[f"{name}@rows"]:
            with page.expect_event("load"):
                page.locator(f'button[name="add"][value="{name}"]').click()
    shown = page.evaluate(
        "[...document.querySelector('form.card').elements].map(f => [f.name, f.type, f.value])"
    )
    for name, kind, value in shown:
        if flat.get(name, value) != value and kind != "hidden":
            field = page.locator(f'[name="{name}"]')
            (field.select_option if kind == "select-one" else field.fill)(flat[name])


def answer_every_step(visitor, folder):
    example = plain(examples.read(folder))
    visitor.follow("Continue")
    visitor.sees("To do", "design-overview-empty")
    visitor.follow("Continue")
    for step in steps(catalogue.find("AM0051", "02")):
        if step.model:
            answer = flatten(describe(step.model), example[step.key], ROOT)
            type_in(visitor, dict(sorted(answer.items())))
            if step.key == "description":
                visitor.press("Add to Evidence")
                visitor.fill({"File": folder / "project.toml"})
            visitor.press("Save")
        visitor.sees("This step is complete", f"design-{step.key}")
        visitor.page.locator(".next a").click()
        visitor.page.wait_for_load_state()  # type_in lists the fields once, so all must be there
    visitor.sees("appoint a DOE to validate", "design-overview")


def register(visitor):
    page = visitor.page
    visitor.follow("Continue")
    visitor.fill({"DOE": "Demo Certification"})
    visitor.press("Appoint")
    visitor.follow("Continue")
    visitor.follow("Submit for validation")
    visitor.press("Submit for validation")
    visitor.sees("With the DOE")

    visitor.sign_in("verifier2")
    visitor.follow("Accept or decline to validate Ácido")
    visitor.sees("Or decline", "design-appointment")
    visitor.press("Accept")
    visitor.sees("Examine the design", "design-version")
    assert visitor.download("project.toml").startswith(b"name")
    visitor.follow("Sign an opinion")
    page.get_by_label("Positive").check()
    visitor.fill(
        {
            "Basis of": "The evidence supports every answer.",
            "Your password": visitor.portal.password,
        }
    )
    visitor.press("Sign")
    visitor.sees("It is now for the registry to decide")

    visitor.sign_in("registry")
    visitor.follow("Decide on the registration of Ácido")
    for title in ("Project design document", "Validation report"):
        assert visitor.download(title).startswith(b"%PDF")
    visitor.follow("Decide")
    page.get_by_label("Register the project").check()
    visitor.sees("Approval locks it", "design-decide")
    visitor.press("Record the decision")
    visitor.sees("The project is registered as number")
