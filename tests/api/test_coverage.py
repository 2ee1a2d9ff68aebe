"""Every page has its counterpart in the API, and the schema describes all of the API."""

import json

from django.urls import get_resolver
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from api.urls import ADDRESSES
from api.views import openapi
from tests.access.test_access import routes

# A page's route, and the operations that do what it does.
COUNTERPARTS = """
home                    list_todos list_projects list_submissions list_reports
account                 get_me
members                 list_members list_invitations invite
member-role             change_role
member-remove           remove_member
invitation-manage       revoke_invitation invite
organisations           list_organisations
organisation            get_organisation decide_on_organisation list_members
accreditations          list_accreditations accredit
job-retry               retry_job get_job list_jobs
project                 get_project list_periods list_parameters list_appointments
project-create          create_project list_methodologies
project-edit            change_project
project-delete          delete_project
project-appoint         appoint_doe list_directory
project-audit           list_project_audit
appointment             get_appointment accept_appointment decline_appointment
appointment-end         end_appointment
evidence                list_evidence download_evidence
import-begin            begin_import
import                  get_import list_imports complete_import
parameters              get_methodology get_parameters set_parameters push_upload
meters                  get_parameters list_formulas
formula                 list_conversions preview_formula set_formula
meter-create            set_parameters
meter-edit              set_parameters
meter-delete            set_parameters
records                 list_records list_uploads
record-create           add_record add_evidence
record-edit             get_record change_record
record-delete           remove_record
template                download_template list_columns
period                  get_period get_readiness list_runs list_carried_findings
period-create           open_period
period-edit             change_period
period-data             get_readiness list_uploads
period-upload           push_upload
period-figures          enter_figures
upload                  get_upload answer_question replace_readings
upload-mapping          map_upload
upload-withdraw         withdraw_upload
upload-other-part       read_other_part
upload-download         download_upload
run-start               calculate
run                     get_run get_result list_tables
run-inputs              get_inputs
run-json                get_result
run-figure              download_figure
run-file                download_input
run-file-rows           get_source_rows
run-export              request_export get_export download_export
trace                   list_trace get_trace_step list_trace_rows
certificate             list_certificates upload_certificate renew_certificate
finding-on-design       list_design_pins raise_on_design
finding-on-period       list_period_pins raise_on_period
finding                 get_finding reply_to_finding close_finding
finding-attachment      download_attachment
design                  get_design list_design_versions
design-step             get_design_step save_design_step add_evidence
design-submit           submit_design
design-propose          propose
design-recall           recall_design
design-drop             drop_proposal
design-draft            order_draft
design-version          get_design_version
design-file             download_design_file
design-return           return_design
design-sign             sign_validation
design-decide           decide_on_design
design-document         get_design_document download_design_document
submit                  get_run_checks submit_run
total                   enter_total
total-evidence          download_total_evidence
submission              get_submission list_checks list_findings list_opinions get_report
submission-result       get_result
submission-return       return_submission
monitoring-report       download_monitoring_report
check-assess            assess_check
check-finding           raise_from_check
site-visit              list_site_visits record_site_visit
samples                 list_samples draw_sample
sample                  get_sample tick_sample
sandbox                 get_sandbox list_trials get_trial try_setting try_readings
opinion-propose         propose_opinion
opinion-review          review_opinion
opinion-sign            sign_opinion
report                  download_report
audit-package           download_package
report-withdraw         withdraw_report
registry-queue          get_queue
registry-requests       list_issuance_requests
registry-totals         list_totals
registry-levies         list_levies list_levy_changes get_countries
registry-levy           set_levy
registry-countries      set_countries
registry-reports        list_reports
registry-exceptions     list_exceptions allow_validator_to_verify
registry-audit          list_audit
issuance-request        get_issuance_request approve_issuance return_issuance_request
issuance-request        reject_issuance_request resend_issuance_request
issuance-settle         settle_days
holdings                list_holdings
movements               list_movements
block-transfer          transfer_units list_directory
block-retire            retire_units
retirement              get_retirement
retirement-certificate  download_retirement_certificate
public-projects         list_registered_projects
public-project          get_registered_project
public-reports          list_issuances
public-issuances        list_issuances
public-issuance         get_issuance
public-report           download_public_report
public-serial           get_unit list_unit_history
check                   check_pdf
check-document          get_signed_document
root-certificate        download_root_certificate
"""
EXCEPTIONS = {
    "A token takes the place of signing in": """
        sign-in sign-out account_login account_reauthenticate mfa_authenticate""",
    "A stolen token must not become the account": """
        account_change_password account_reset_password account_reset_password_done
        account_reset_password_from_key mfa_index mfa_activate_totp mfa_deactivate_totp
        mfa_view_recovery_codes mfa_generate_recovery_codes mfa_download_recovery_codes""",
    "A token acts for a membership, and these come before there is one": """
        account_signup account_email_verification_sent organisation-found invitation""",
    "A token can neither make tokens nor end others": "tokens token-revoke",
    "These are for programs already": "health-live health-ready api-docs api-schema",
}
NAMES = [each.handler.__name__ for address in ADDRESSES for each in address.operations.values()]


def test_every_page_has_operations_that_do_the_same_or_a_reason_not_to():
    rows = [line.split() for line in COUNTERPARTS.splitlines() if line]
    pages = set(routes(get_resolver().url_patterns)) - {address.name for address in ADDRESSES}
    assert pages - set(" ".join(EXCEPTIONS.values()).split()) == {page for page, *_ in rows}
    assert {name for _, *names in rows for name in names} == set(NAMES)


def test_the_schema_is_valid_complete_and_made_without_a_warning():
    GENERATOR_STATS.reset()
    schema = json.loads(openapi.__wrapped__())
    assert not GENERATOR_STATS
    validate_schema(schema)
    described = [each for path in schema["paths"].values() for each in path.values()]
    assert sorted(each["operationId"] for each in described) == sorted(NAMES)
    assert all(each["summary"] and each["security"] for each in described)
