export { StaffLayout as default } from "@/components/staff-layout";
