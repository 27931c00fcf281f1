# A policy is also compiled into the simulator, where the kernel's structures do not exist. So it may
# include only what is in mm/policy/ and lib/. The compiler lists the headers, and awk reads the list.

$(BUILD)/policy-headers-checked: $(wildcard mm/policy/*.[ch]) mm/policy/.
	@$(MAKE_FOLDER)
	@$(CC) -I. -MM -MG $(wildcard mm/policy/*.c) | awk '{ \
	    for (i = 1; i <= NF; i++) { \
	        path = $$i; \
	        while (sub(/[^\/.]+\/\.\.\//, "", path) || sub(/^\.\//, "", path)) continue; \
	        if (path ~ /:$$/) policy = ""; \
	        else if (policy == "" && path ~ /\.c$$/) policy = path; \
	        else if (path ~ /^(arch|boot|kernel|mm|tools|user)\// && path !~ /^mm\/policy\//) { \
	            print policy ": error: a policy may include only headers of mm/policy/ and lib/," \
	                " and not " path ", because it also runs in the simulator. mm/policy/policy.h" \
	                " has all that it can know of a page"; \
	            exit 1 } } }' >&2
	@touch $@

$(POLICY_OBJECTS) $(filter $(SIM_FOLDER)/mm/policy/%,$(SIM_OBJECTS)): | $(BUILD)/policy-headers-checked
