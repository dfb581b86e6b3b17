"""The entry script. Start it with `survey-app`, or with `streamlit run` on this file.

Streamlit imports it once, to find the server, and then runs it as the main script for every view of the page.
"""

import streamlit as st
from starlette.routing import Route

if __name__ == "__main__":
    from survey_app.ui import page

    page.show()
else:
    from survey_app.ui import server
    from survey_app.ui.kept import owner

    server.ask_no_other_host()
    server.keep_uploads_off_the_disk()
    server.keep_surveys_unless_hosted()
    server.refuse_unknown_host_names()
    server.tell_the_reader_the_upload_limit()
    server.load_the_libraries()
    app = st.App(__file__, lifespan=server.announce_the_address, routes=[Route(owner.PATH, owner.admit)])
